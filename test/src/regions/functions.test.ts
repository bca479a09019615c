import { describe, expect, test } from "vitest";
import { languageOf } from "../../../src/regions/languages";
import { stretchesOf } from "../../../src/regions/region";
import { seeded } from "../../support/random";
import { functionsOf, stretchesOfSource } from "./parse";

/** In `marked`, each function is written `«name¦its text»`. */
async function check(language, marked) {
  const source = marked.replace(/«[^¦]*¦|»/g, "");
  const marks = (await functionsOf(language, source)).flatMap(({ from, to, name = "" }) => [
    { at: from, mark: `«${name}¦` },
    { at: from + source.slice(from, to).trimEnd().length, mark: "»" },
  ]);
  const found = marks
    .sort((a, b) => a.at - b.at)
    .reduceRight((text, { at, mark }) => text.slice(0, at) + mark + text.slice(at), source);
  expect(found).toBe(marked);
}

describe("functions, methods and closures", () => {
  test.each([
    ["c", `int n;\n/* { */\n«a¦static char *a(void)\n{\n\tputs("}"); c = '}';\n}»\nint b(void);`],
    ["c", "struct s { int (*f)(void); };\nint t[] = { 1 };\n«f¦struct s *f(int a) { return 0; }»"],
    ["c", "«old¦int\nold(a, b)\nint a;\nchar *b;\n{\n}»\n«pick¦int (*pick(int n))(void) { }»"],
    [
      "cpp",
      "namespace n {\nclass A : B {\npublic:\n  «A¦A() : b{1}, c(2) { }»\n  «~A¦~A() { }»\n};\n}",
    ],
    ["cpp", "«A::f¦template <class T = int> T &A<T>::f(T x = {}) const { g([] { }); }»"],
    [
      "cpp",
      "struct A { «operator==¦bool operator==(A a) { }» «operator bool¦operator bool() { }» };",
    ],
    ["cpp", `auto «f¦f = [](int a) { return R"x(})x"; }»;\n«g¦int g() { return 1'000 + '{'; }»`],
    ["cpp", "«f¦void f() { struct L { «g¦void g() { }» }; h([] { }); }»"],
    ["c-sharp", "class A { «A¦A() { }» «B¦void B() { «C¦int C() => 1;» D(x => x); }» void E(); }"],
    [
      "c-sharp",
      "class A { int P { «P.get¦get { return 1; }» set; } «Q¦int Q => 2;» int R { get; } = 3; }",
    ],
    ["go", "package p\n«A¦func (s *S) A() { defer func() {}() }»\nvar «b¦b = func() {}»\n"],
    [
      "java",
      "class A { «A¦A() { }» «b¦@Test void b() { c(() -> 1); new B() { «d¦void d() { }» }; }» }",
    ],
    ["java", "interface A { void a(); Runnable «r¦r = () -> { }»; }"],
    ["javascript", "«a¦export async function a() { «b¦function* b() {}» c(function () {}); }»"],
    [
      "javascript",
      "test('x', «¦() => { a(() => 1); «b¦function b() {}» }»); o = { «c¦c() {}», «d¦d: () => 1» };",
    ],
    [
      "typescript",
      "class A { «run¦run(): void { later(() => {}); }» «on¦on = () => 1»; }\ninterface B { c(): void }",
    ],
    ["typescript", "class A { «a¦@guard() /* why */ @log a() {}» «b¦b() {}» }"],
    ["rust", "#![no_std]\n«a¦#[test]\nfn a() {}»\n// Why.\n«b¦fn b() {}»"],
    ["tsx", "const «App¦App = () => <a onClick={() => go()}>{'é😀'}</a>»;\n«b¦function b() {}»"],
    [
      "python",
      "«a¦@wrap\ndef a():\n    «b¦async def b():\n        pass»\n    return lambda: 1»\n\n«c¦c = lambda: 2»\n",
    ],
    [
      "ruby",
      "class A\n  «a¦def a\n    b.each { |c| c }\n  end»\n  «d¦def self.d; end»\nend\nit «¦do\n  e { 1 }\nend»\n",
    ],
    ["rust", "impl A { «a¦pub unsafe fn a(&self) { b(|c| c); }» }\ntrait T { fn d(); }"],
    [
      "php",
      "<p><?php «a¦function a() { b(fn() => 1); }» class C { «d¦public function d() {}» } ?>",
    ],
    ["bash", "«a¦a() {\n  echo '}'\n}»\n«b¦function b { c; }»\nd\n"],
  ])("%s: %j", check);
});

describe("macros", () => {
  test.each([
    ["c", "DEFINE_A(a, b)\nDEFINE_B(c)\n/* d */\n«f¦static int f(void)\n{\n}»"],
    [
      "cpp",
      "«A::operator=¦template <class T> API A<T> &A<T>::operator=(const A<T> &a) NOTHROW { }»",
    ],
    ["c", "«probe¦static int __init probe(void)\n\t__acquires(lock)\n{\n\tfor_each(a, b) { }\n}»"],
    ["c", "«say¦static __printf(1, 2) void say(const char *format, ...)\n{\n}»"],
    ["c", "«SYSCALL_DEFINE2(kill)¦SYSCALL_DEFINE2(kill, pid_t, pid, int, sig)\n{\n}»"],
    [
      "c",
      "DEFINE_THING(a)\n\n«f¦int f(void)\n{\n}»\n#define OPEN(x) do { \\\n\tx;\n«g¦int g(void) { }»",
    ],
    [
      "c",
      "«f¦int f(void)\n{\n#ifdef A\n\tif (a) {\n#else\n\tif (b) {\n#endif\n\t}\n}»\n«g¦int g(void) { }»",
    ],
    ["c", "#ifdef A\n«f¦int f(void) { a; }»\n#else\n«f¦int f(void) { b; }»\n#endif"],
    [
      "c",
      '#ifdef __cplusplus\nextern "C" {\n#endif\n«f¦int f(void) { }»\n#ifdef __cplusplus\n}\n#endif',
    ],
    ["c", "struct __aligned(8) s { int a; };\nstatic DEFINE_PER_CPU(int, a) = { 1 };"],
    ["cpp", "class API A {\n  Q_OBJECT\npublic slots:\n  «f¦void f() NOEXCEPT { }»\n};"],
    ["cpp", "«TEST(Queue, Drains)¦TEST(Queue, Drains) { }»"],
    ["rust", "cfg_rt! {\n    «a¦fn a() { b!(c); }»\n}\n«d¦fn d() {}»"],
    ["python", "%matplotlib inline\n!pip install x\n«a¦def a():\n    pass»\n"],
  ])("%s: %j", check);
});

describe("half-typed code costs no other function", () => {
  test.each([
    ["c", "«a¦void a(void)\n{\n\tif (x) {\n\t\tlock(\n}»\n\n«b¦void b(void)\n{\n}»\n"],
    ["c", "«a¦void a(void)\n{\n\tlock();»\n\n«b¦static int\nb(void)\n{\n}»\n"],
    ["c", '«a¦void a(void)\n{\n\t}\n\tputs("x\n}»\n«b¦void b(void) { }»\n«c¦void c(void) {\n\tx»'],
    ["cpp", "namespace n {\n«a¦void a() {\n  if (x) {\n}»\n«b¦void b() {\n}»\n}\n"],
    ["cpp", "class A {\n  «a¦void a() {\n    if (x) {\n  }»\n  «b¦void b() {\n  }»\n};\n"],
    ["typescript", "class A {\n  «a¦a() {\n    if (x) {\n      go(\n  }»\n  «b¦b() {\n  }»\n}\n"],
    ["javascript", "«a¦function a() {\n  go(); // on»\n\n«b¦function b() {\n}»\n"],
    ["java", "class A {\n  «a¦void a() {\n    if (x) {\n  }»\n  «b¦void b() {\n    x.\n  }»\n}\n"],
    [
      "c-sharp",
      "class A\n{\n  «B¦void B()\n  {\n    if (x)\n    {\n  }»\n  «C¦void C()\n  {\n  }»\n}\n",
    ],
    [
      "go",
      "package p\n«A¦func A() {\n\tswitch {\n\tcase f():\n\t\tif x {\n\t}\n}»\n«B¦func B() {\n}»\n",
    ],
    ["rust", "«a¦fn a() {\n    let x = f(1,\n}»\n«b¦fn b() {\n}»\n"],
    ["php", "<?php\n«a¦function a() {\n  if ($x) {\n}»\n«b¦function b() {\n}»\n"],
    ["python", "«a¦def a():\n    x = f(1,»\n\n«b¦def b():\n    pass»\n"],
    ["bash", "«a¦a() {\n  go»\n\n«b¦b() {\n  c\n}»\n"],
    ["bash", "«a¦a() {\n  if x; then\n    go»\n}\n\n«b¦b() {\n  c\n}»\n"],
    ["ruby", "class A\n  «a¦def a\n    if x\n      go\n  end»\n\n  «b¦def b\n    c\n  end»\nend\n"],
  ])("%s: %j", check);
});

test.each([
  [
    "bash",
    '«a¦a() {\n  b=${b%%#*}\n  [ "$c" = = ] | (( ;; esac\n}»\n\n«d¦d()\n{\n  e\n}»\n«f¦f() { g; }»\n',
  ],
  ["python", "«a¦def a(x, y)\n    go(x)»\n\n«b¦def b():\n    # def c():\n    pass»\n"],
  [
    "rust",
    "macro_rules! m {\n  ($a:ident) => {\n    $(\n      «$a¦async fn $a() {\n        b();\n      }»\n    )*\n  }\n}\n",
  ],
])("what the %s grammar cannot parse is read by its indentation", check);

test("only the wanted declarations of C are parsed", async () => {
  const source = "int a(void) { x; }\nint b(void) { y; }\n";
  const holdsY = ({ from, to }) => source.slice(from, to).includes("y");
  const stretches = await stretchesOfSource("c", source, holdsY);
  expect(stretches.map(({ region }) => region.name)).toEqual(["b"]);
});

test("each offset's stretch is that of its innermost region", () => {
  const random = seeded(5);
  const nested = (from, to) => {
    if (to - from < 2 || random.below(5) === 0) return [];
    const start = from + random.below(to - from);
    const end = start + 1 + random.below(to - start);
    return [{ from: start, to: end }, ...nested(start, end), ...nested(end, to)];
  };
  for (let round = 0; round < 300; round++) {
    const regions = nested(0, 60);
    const stretches = stretchesOf(regions);
    for (let at = 0; at < 60; at++) {
      const holds = ({ from, to }) => from <= at && at < to;
      const owners = stretches.filter(holds).map(({ region }) => regions.indexOf(region));
      expect(owners).toEqual(regions.some(holds) ? [regions.findLastIndex(holds)] : []);
    }
  }
});

test.each([
  [{ name: "/a/B.PY" }, "", "python"],
  [{ name: "C:\\a\\Rakefile" }, "", "ruby"],
  [{ name: "untitled:Untitled-1", languageId: "typescriptreact" }, "", "tsx"],
  [{ name: "/a/b.js", languageId: "go" }, "", "go"],
  [{ name: "/a/b.rs", languageId: "plaintext" }, "", "rust"],
  [{ name: "/a/deploy" }, "#!/bin/sh -e\n", "bash"],
  [{ name: "/a/tool.cgi" }, "#!/usr/bin/env -S python3.12 -u\n", "python"],
  [{ name: "/a/b.h", languageId: "cpp" }, "struct class *a;", "c"],
  [{ name: "/a/b.h" }, "namespace a {\n}", "cpp"],
  [{ name: "/a/b.c.gz" }, "", "c"],
  [{ name: "/a/tool" }, "#!/usr/bin/perl\n", undefined],
  [{ name: "/a.c/notes.txt" }, "", undefined],
])("the language of %j, starting %j, is %s", (input, source, language) => {
  expect(languageOf(input, () => source)).toBe(language);
});
