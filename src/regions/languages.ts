/**
 * Which grammar reads a text. The editor's language wins, then the file's name, then its `#!` line.
 *
 *     languageOf({ name: "deploy" }, () => "#!/usr/bin/env bash\n")   // "bash"
 */

interface Signs {
  /** As VS Code and LSP call the language, and as notebooks do. */
  ids: string[];
  names: RegExp;
  interpreters?: RegExp;
}

/** Each key is the name of a grammar's file, `tree-sitter-KEY.wasm`. */
const languages = {
  c: { ids: ["c"], names: /\.[ch]$/ },
  cpp: {
    ids: ["cpp", "c++", "cuda-cpp"],
    names: /\.(cc|cpp|cxx|c\+\+|hh|hpp|hxx|h\+\+|inl|ipp|tpp|tcc|ino|cuh?|cppm|ixx)$/,
  },
  "c-sharp": { ids: ["csharp", "c#"], names: /\.csx?$/ },
  go: { ids: ["go"], names: /\.go$/ },
  java: { ids: ["java"], names: /\.java$/ },
  javascript: {
    ids: ["javascript", "javascriptreact"],
    names: /\.([cm]?js|jsx)$/,
    interpreters: /^(node|nodejs|bun)$/,
  },
  typescript: { ids: ["typescript"], names: /\.[cm]?ts$/, interpreters: /^(deno|ts-node|tsx)$/ },
  tsx: { ids: ["typescriptreact"], names: /\.tsx$/ },
  python: { ids: ["python"], names: /\.py[iw]?$/, interpreters: /^(python|pypy|uv$)/ },
  ruby: {
    ids: ["ruby"],
    names: /\.(rb|rake|gemspec|ru)$|^(rake|gem|vagrant)file$/,
    interpreters: /^j?ruby/,
  },
  rust: { ids: ["rust"], names: /\.rs$/ },
  php: { ids: ["php"], names: /\.(php\d?|phtml)$/, interpreters: /^php/ },
  bash: {
    ids: ["shellscript", "bash", "sh", "zsh"],
    names: /\.(sh|bash|zsh|ksh|bashrc|zshrc|profile|bash_profile|bash_aliases)$/,
    interpreters: /^(ba|da|a|k|z)?sh$/,
  },
} satisfies Record<string, Signs>;

export type LanguageName = keyof typeof languages;

/** A header is C unless it has one of these. */
const cppOnly =
  /^\s*(?:namespace\b[\w\s:]*\{|template\s*<|class\s+\w|(?:public|private):)|\w::\w+\(/m;

/** `name` is a path or a URI. `source` gives the text, and is called only if the name is not enough. */
export function languageOf(
  { name, languageId }: { name: string; languageId?: string },
  source: () => string,
): LanguageName | undefined {
  const fileName = name.slice(Math.max(name.lastIndexOf("/"), name.lastIndexOf("\\")) + 1);
  const lowerCase = fileName.toLowerCase().replace(/\.(gz|zst|xz)$/, "");
  const named =
    find(({ ids }) => ids.includes(languageId?.toLowerCase() ?? "")) ??
    find(({ names }) => names.test(lowerCase));
  // An editor calls every header C++, and the same file must give the same results when it is closed.
  if (lowerCase.endsWith(".h") && (named === "c" || named === "cpp")) {
    return cppOnly.test(source()) ? "cpp" : "c";
  }
  if (named) return named;
  const interpreter = /^#! *(?:\S*\/)?(?:env +(?:-\S+ +)*)?(\S+)/.exec(source())?.[1] ?? "";
  return find(({ interpreters }) => interpreters?.test(interpreter) ?? false);
}

function find(holds: (signs: Signs) => boolean): LanguageName | undefined {
  return (Object.keys(languages) as LanguageName[]).find((name) => holds(languages[name]));
}
