#!/bin/sh
# Makes the documents here and in media/sample/documents from lease.md.
# It needs pandoc, TeX, LibreOffice and qpdf.
set -eu
cd "$(dirname "$0")"
sample=../../../media/sample/documents
work=$(mktemp -d)

pandoc lease.md -o $sample/lease.docx
soffice --headless --convert-to odt --outdir $sample $sample/lease.docx
sed 's/\[garden\]{[^}]*}//' lease.md > "$work/lease.md"
pandoc "$work/lease.md" -o $sample/lease.epub

# A narrow column makes TeX hyphenate.
printf '%s\n' '\documentclass{article}\usepackage{longtable}\setlength{\textwidth}{6cm}' \
  '\def\hypertarget#1#2{#2}\def\toprule{}\def\midrule{}\def\bottomrule{}' \
  '\begin{document}' "$(pandoc "$work/lease.md" -t latex)" '\end{document}' > "$work/lease.tex"
pdflatex -output-directory "$work" "$work/lease.tex"
cp "$work/lease.pdf" $sample

pandoc "$work/lease.md" -o "$work/writer.odt"
soffice --headless --convert-to pdf --outdir . "$work/writer.odt"
qpdf --encrypt secret secret 256 -- writer.pdf locked.pdf

printf '%s\n' '\documentclass{article}\usepackage{graphicx}\pagestyle{empty}' \
  '\begin{document}\includegraphics{../../../media/icon.png}\end{document}' > "$work/scan.tex"
pdflatex -output-directory "$work" "$work/scan.tex"
cp "$work/scan.pdf" .
rm -r "$work"
