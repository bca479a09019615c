/**
 * The operators that are offered while a query is typed, each with a line of help. After
 * `lock NE` they are the forms of `NEAR`; after `lock ` the most useful of all. This only looks
 * at the end of the text: whether the whole query is sound is for the server to say.
 */

export interface OperatorOffer {
  operator: string;
  help: string;
  /** The query with this operator, and a space for the next term. */
  completed: string;
}

const helpFor = {
  "NEAR/5": "At most 5 words apart",
  "NEAR/3l": "At most 3 lines apart",
  "NEAR/80c": "At most 80 characters apart",
  "NEAR/function": "In the same function",
  "NEAR/sentence": "In the same sentence",
  "NEAR/paragraph": "In the same paragraph",
  BEFORE: "In this order",
  "BEFORE/5": "In this order, within 5 words",
  "BEFORE/3l": "In this order, within 3 lines",
  "BEFORE/function": "In this order, in one function",
  "BEFORE/sentence": "In this order, in one sentence",
  OR: "Either term will do",
  "NOT NEAR/10l": "Without this within 10 lines",
  "NOT NEAR/function": "Without this in the function",
  "NOT BEFORE/function": "Without this later in the function",
  "NOT ACROSS": "With none of this in between",
  NOT: "Only in files without this",
};
type OperatorText = keyof typeof helpFor;

const afterFirstTerm: OperatorText[] = [
  "NEAR/5",
  "NEAR/function",
  "NEAR/sentence",
  "BEFORE",
  "OR",
  "NOT NEAR/10l",
];
const afterLaterTerm: OperatorText[] = ["OR", "NOT ACROSS", "NOT"];

/** A phrase, which may still be open, or a run of anything but white space. */
const token = /["“](?:\\.|[^"”])*["”]?|\S+/gu;
const operator = /^(?:(?:NEAR|BEFORE)(?:\/\w*)?|OR|NOT|ACROSS)$/;

export function operatorsFor(text: string): OperatorOffer[] {
  const tokens = [...text.matchAll(token)];
  const last = tokens.at(-1);
  // What may be an operator's beginning: the word being typed, and a `NOT` before it.
  const typing = last && last.index + last[0].length === text.length ? tokens.pop() : undefined;
  const start = (tokens.at(-1)?.[0] === "NOT" ? tokens.pop() : typing)?.index ?? text.length;
  const previous = tokens.at(-1)?.[0];
  if (previous === undefined || operator.test(previous)) return [];

  const typed = text.slice(start).replace(/\s+/g, " ");
  const all = Object.keys(helpFor) as OperatorText[];
  const usual = tokens.length === 1 ? afterFirstTerm : afterLaterTerm;
  return (typed === "" ? usual : all.filter((it) => it.startsWith(typed))).map((it) => ({
    operator: it,
    help: helpFor[it],
    completed: `${text.slice(0, start)}${it} `,
  }));
}
