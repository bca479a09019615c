/** What the scripts of Nearpair's webviews share: finding and making elements, and keys. */

export const isMac = navigator.userAgent.includes("Mac");

export function byId<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const found = document.getElementById(id);
  if (found instanceof kind) return found;
  throw new Error(`The page has no ${kind.name} "${id}".`);
}

/** Strings among `children` become text nodes, and so are never read as HTML. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** VS Code would select all again a moment later, with whatever has been typed since. */
export function selectAllAtOnce(event: KeyboardEvent): void {
  const isSelectAll = event.key === "a" && (isMac ? event.metaKey : event.ctrlKey) && !event.altKey;
  if (!isSelectAll || !(event.target instanceof HTMLInputElement)) return;
  event.target.select();
  event.preventDefault();
  event.stopPropagation();
}
