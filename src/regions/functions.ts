/**
 * The functions in a piece of code, from its tree-sitter syntax tree.
 *
 * A declared function or method is always a region. A closure is one only where no function is
 * round it, and is then named after what it is bound to:
 *
 *     function a() { later(() => x); }    is `a` alone
 *     const b = () => { later(() => y); } is `b` alone
 */
import type { Node, Parser, Tree } from "@vscode/tree-sitter-wasm";
import { functionsOfDeclaration } from "./c-functions";
import { missingClosers } from "./half-typed";
import type { LanguageName } from "./languages";
import { withLostFunctions } from "./lost-functions";
import type { FunctionRegion } from "./region";

/** A whole text, or for C and C++ one declaration, with the offset at which its body opens. */
export interface Code {
  source: string;
  body?: number;
}

/** The types of node that are functions. */
interface Syntax {
  declared: string[];
  closures: string[];
}

const script: Syntax = {
  declared: ["function_declaration", "generator_function_declaration", "method_definition"],
  closures: ["arrow_function", "function_expression", "generator_function"],
};

const syntaxes: Record<LanguageName, Syntax> = {
  c: { declared: ["function_definition"], closures: [] },
  cpp: { declared: ["function_definition"], closures: ["lambda_expression"] },
  "c-sharp": {
    declared: [
      "method_declaration",
      "constructor_declaration",
      "destructor_declaration",
      "operator_declaration",
      "conversion_operator_declaration",
      "local_function_statement",
      "accessor_declaration",
      "property_declaration",
      "indexer_declaration",
    ],
    closures: ["lambda_expression", "anonymous_method_expression"],
  },
  go: { declared: ["function_declaration", "method_declaration"], closures: ["func_literal"] },
  java: {
    declared: ["method_declaration", "constructor_declaration", "compact_constructor_declaration"],
    closures: ["lambda_expression"],
  },
  javascript: script,
  typescript: script,
  tsx: script,
  python: { declared: ["function_definition"], closures: ["lambda"] },
  ruby: { declared: ["method", "singleton_method"], closures: ["lambda", "block", "do_block"] },
  rust: { declared: ["function_item"], closures: ["closure_expression"] },
  php: {
    declared: ["function_definition", "method_declaration"],
    closures: ["anonymous_function", "arrow_function"],
  },
  bash: { declared: ["function_definition"], closures: [] },
};

const longestName = 100;

export class FunctionParser {
  /** `parser` has the grammar of `language`. `onProgress` is called as it gets further. */
  constructor(
    private readonly parser: Parser,
    private readonly language: LanguageName,
    private readonly onProgress: () => void,
  ) {}

  /** In text order, an outer function before those inside it. */
  functionsIn({ source, body }: Code): FunctionRegion[] {
    if (body === undefined) return this.functionsInMended(source);
    return functionsOfDeclaration(source, body, this.language === "cpp", (code) =>
      this.withTree(code, (root) => ({
        functions: this.functionsUnder(root, code),
        isClean: !root.hasError,
      })),
    );
  }

  /** An open bracket can cost the grammar every function after it, so it is closed first. */
  private functionsInMended(source: string): FunctionRegion[] {
    return this.withTree(source, (root) => {
      const closers = root.hasError ? missingClosers(root, source, this.language) : [];
      if (closers.length === 0) return this.functionsUnder(root, source);

      const pieces = closers.map(
        ({ at, closer }, index) => source.slice(closers[index - 1]?.at ?? 0, at) + closer,
      );
      const mended = pieces.join("") + source.slice(closers[closers.length - 1].at);
      const inSource = (offset: number): number =>
        closers.reduce(
          (moved, { at, closer }) => (moved > at ? Math.max(moved - closer.length, at) : moved),
          offset,
        );
      return this.withTree(mended, (mendedRoot) => this.functionsUnder(mendedRoot, mended)).map(
        (region) => ({ ...region, from: inSource(region.from), to: inSource(region.to) }),
      );
    });
  }

  private functionsUnder(root: Node, source: string): FunctionRegion[] {
    const { declared, closures } = syntaxes[this.language];
    const macros = this.language === "rust" ? ["token_tree"] : [];
    const functions: FunctionRegion[] = [];
    let coveredUpTo = 0;
    for (const node of root.descendantsOfType([...declared, ...closures, ...macros])) {
      // The keyword `lambda` has the same type as the closure that it starts.
      if (!node?.isNamed) continue;
      this.onProgress();
      const isClosure = closures.includes(node.type);
      if (!declared.includes(node.type) && node.startIndex < coveredUpTo) continue;
      if (macros.includes(node.type)) {
        functions.push(...this.functionsInMacro(node));
      } else if (isClosure || hasBody(node)) {
        const region = isClosure ? closureRegion(node) : declaredRegion(node);
        functions.push({ ...region, from: Math.max(region.from, functions.at(-1)?.from ?? 0) });
      } else {
        continue;
      }
      coveredUpTo = Math.max(coveredUpTo, node.endIndex);
    }
    return withLostFunctions(functions, root, source, this.language);
  }

  /** To Rust's grammar a macro's arguments are mere tokens, but they often declare functions. */
  private functionsInMacro({ text, startIndex }: Node): FunctionRegion[] {
    if (!/\bfn\s+\$?\w/.test(text)) return [];
    const inside = ` ${text.slice(1, -1)}`;
    return this.withTree(inside, (root) => this.functionsUnder(root, inside)).map((region) => ({
      ...region,
      from: startIndex + region.from,
      to: startIndex + region.to,
    }));
  }

  private withTree<Result>(source: string, read: (root: Node) => Result): Result {
    let furthest = 0;
    const tree: Tree | null = this.parser.parse(source, null, {
      progressCallback: ({ currentOffset }) => {
        if (currentOffset > furthest) this.onProgress();
        furthest = Math.max(furthest, currentOffset);
      },
    });
    if (!tree) throw new Error("the parser gave no tree");
    try {
      return read(tree.rootNode);
    } finally {
      tree.delete();
    }
  }
}

/** An abstract method or a prototype declares a function that is elsewhere. */
function hasBody(node: Node): boolean {
  if (node.type === "method" || node.type === "singleton_method") return true;
  // C# has `int Size => count;`.
  const body = node.childForFieldName("body") ?? node.childForFieldName("value");
  return (
    body !== null &&
    (node.type !== "property_declaration" || body.type === "arrow_expression_clause")
  );
}

/** Some grammars put decorators and attributes inside the declaration, and others before it. */
function declaredRegion(node: Node): FunctionRegion {
  let first = node.parent?.type === "export_statement" ? node.parent : node;
  for (let before = first.previousSibling; before; before = before.previousSibling) {
    if (before.type === "decorator" || before.type === "attribute_item") first = before;
    else if (!before.type.endsWith("comment")) break;
  }
  return regionOf(first.startIndex, node, declaredName(node));
}

function declaredName(node: Node): string | undefined {
  if (node.type === "accessor_declaration") {
    const property = node.parent?.parent?.childForFieldName("name")?.text ?? "this[]";
    return `${property}.${node.childForFieldName("name")?.text ?? ""}`;
  }
  const operator = node.childForFieldName("operator");
  if (operator) return `operator ${operator.text}`;
  // In C, the name is at the heart of a declarator such as `*(*name(int))(void)`.
  let name = node.childForFieldName("name") ?? node.childForFieldName("declarator");
  while (name?.type.endsWith("_declarator")) {
    name = name.childForFieldName("declarator") ?? name.lastNamedChild;
  }
  return name?.text.replace(/(?<=^operator .*)\(.*/s, "");
}

/** The fields by which a node gives a name to the value in it. */
const bindingFields = ["name", "left", "key", "property", "pattern", "declarator"];
const binding =
  /declarator$|^assignment|^pair$|field_definition$|^var_spec$|^(?:const|static)_item$/;

/** A closure's signature includes the name that it is bound to. */
function closureRegion(node: Node): FunctionRegion {
  const parent = node.parent?.type === "expression_list" ? node.parent.parent : node.parent;
  if (!parent || !binding.test(parent.type)) {
    return regionOf(node.startIndex, node, node.childForFieldName("name")?.text);
  }
  const name = bindingFields.map((field) => parent.childForFieldName(field)).find(Boolean);
  return regionOf(parent.startIndex, node, name?.text);
}

function regionOf(from: number, node: Node, name: string | undefined): FunctionRegion {
  const shown = name?.replace(/\s+/g, " ").slice(0, longestName).toWellFormed();
  return { kind: "function", ...(shown && { name: shown }), from, to: node.endIndex };
}
