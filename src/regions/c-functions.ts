/**
 * The function that one C or C++ declaration defines, if any.
 *
 * Only the head is parsed, with an empty body, unless the body could hold functions of its own.
 * The grammar cannot expand macros, so where one confuses it, the head's shape decides:
 *
 *     static int __init probe(void) __acquires(lock) { … }    is `probe`
 *     TEST(Queue, Drains) { … }                               is `TEST(Queue, Drains)`
 */
import { withoutComments, withoutTemplates } from "./c-declarations";
import type { FunctionRegion } from "./region";

/** Parses code, and gives its functions. `isClean` says that the grammar understood all of it. */
export type ParseCode = (code: string) => { functions: FunctionRegion[]; isClean: boolean };

/** `code` is a declaration from `declarationsIn`, whose last brace opens at `body`. */
export function functionsOfDeclaration(
  code: string,
  body: number,
  isCpp: boolean,
  parse: ParseCode,
): FunctionRegion[] {
  const uncommented = withoutComments(code.slice(0, body));
  const from = signatureStart(uncommented);
  const head = uncommented.slice(from).trimEnd();
  const shape = shapeOf(head);
  const parseWhole = (): FunctionRegion[] => parse(`${code};`).functions;
  // What is left in C++ is an initializer, which may hold lambdas.
  if (!shape) return isCpp && /\]\s*[({]/.test(code) ? parseWhole() : [];

  const { functions, isClean } = parse(`${head} {}`);
  const parsedName = isClean && !shape.isMacro ? functions.at(0)?.name : undefined;
  const own: FunctionRegion = {
    kind: "function",
    name: parsedName ?? shape.name,
    from,
    to: code.length,
  };
  if (!isCpp || !localClass.test(code.slice(body))) return [own];
  return [own, ...parseWhole().filter((inner) => inner.from > body && inner.to < own.to)];
}

const localClass = /\b(?:class|struct)\b[^;(){}=]*\{/;

/** What stands before a signature, with no semicolon after it. */
const preambles = [
  /(?:public|protected|private|signals|Q_SIGNALS)(?:\s+\w+)?\s*:(?!:)/,
  // Macros that are used as statements: `Q_OBJECT`, and `DEFINE_THING(a)` on a line of its own.
  /[A-Z][A-Z\d]*_[A-Z\d_]+[ \t]*(?=\n\s*\n|\s+(?:public|protected|private)\b)/,
  /\w+\s*\((?:[^()]|\([^()]*\))*\)[ \t]*\n(?=[ \t]*\n[^]*\()/,
  /[A-Z][A-Z\d_]+\((?:[^()]|\([^()]*\))*\)[ \t]*\n(?=\s*[A-Za-z][^]*\()/,
];
const preamble = new RegExp(`^(?:\\s*(?:${preambles.map(({ source }) => source).join("|")}))*\\s*`);

function signatureStart(head: string): number {
  return preamble.exec(head)?.[0].length ?? 0;
}

/** A name with parentheses after it, at the top level of a head. */
interface Call {
  name: string;
  parameters: string;
}

const calls =
  /(?<![\w:~])((?:\w+\s*::\s*)*(?:operator\s*(?:\(\)|[^\s\w(]+|[\w\s:*&]+?)|~?\w+))\s*\(((?:[^()]|\((?:[^()]|\([^()]*\))*\))*)\)/g;
const notAName = /^(?:__attribute__|__declspec|alignas|decltype|noexcept|throw|requires)$/;
/** Parameters have types, which a macro's arguments mostly lack. */
const typedParameters = /^\s*(?:void)?\s*$|\w[\s*&]+[\w(]|\.\.\./;

/** Undefined if the head is no function's: it has no parameters, or it is a type or a variable. */
function shapeOf(head: string): { name: string; isMacro: boolean } | undefined {
  // The `<` of `operator<` opens no template.
  const plain = head
    .split(/(operator\s*[^\s\w(]+)/)
    .map((part, index) => (index % 2 ? part : withoutTemplates(part)))
    .join("");
  // A constructor's initializers look like more calls.
  const signature = plain.replace(/(?<=\)[\w\s]*):(?!:)[^]*/, "");
  const outside = signature.replace(calls, " ");
  const isType = /\b(?:struct|union|enum)\s+\w+\s*$|\b(?:struct|union)\s+\w+\s*\([^]*$/.test(
    signature,
  );
  if (isType || /(?<![=!<>])=(?!=)/.test(withoutTemplates(outside))) return undefined;

  const candidates = [...signature.matchAll(calls)]
    .map(({ 1: name, 2: parameters }): Call => ({ name, parameters }))
    .filter(({ name }) => !notAName.test(name));
  const call =
    candidates.find(({ parameters }) => typedParameters.test(parameters)) ?? candidates.at(0);
  if (!call) return undefined;

  const isMacro =
    /^[A-Z][A-Z\d]*_[A-Z\d_]+$|^TEST$/.test(call.name) && call.parameters.trim() !== "";
  const name = call.name.replace(/\s*::\s*/g, "::");
  if (!isMacro || /^\s*void\s*$|^[^,"]*\w[\s*&]+\w+\s*(?:,|$)/.test(call.parameters)) {
    return { name, isMacro: false };
  }
  // The macro makes the function's name from its first arguments.
  const values = call.parameters.split(",").map((value) => value.trim().replace(/\s+/g, " "));
  return { name: `${name}(${values.length > 2 ? values[0] : values.join(", ")})`, isMacro };
}
