/** The operators that drop down from the query box, each with its line of help. */
import { element } from "../../format/dom";
import { type OperatorOffer, operatorsFor } from "../../format/operators";

export class OperatorList {
  private offers: OperatorOffer[] = [];
  /** None is chosen until an arrow is pressed, so Enter still means "search". */
  private active = -1;

  constructor(
    private readonly input: HTMLInputElement,
    private readonly list: HTMLUListElement,
    private readonly onComplete: () => void,
  ) {
    input.addEventListener("input", () => {
      this.show(input.selectionStart === input.value.length ? operatorsFor(input.value) : []);
    });
    input.addEventListener("blur", () => this.hide());
    // Or the input would lose the focus, and the list be gone, before the click.
    list.addEventListener("mousedown", (event) => event.preventDefault());
  }

  hide(): void {
    this.show([]);
  }

  /** True if the list has taken the key. */
  press(key: string): boolean {
    const { length } = this.offers;
    if (length === 0) return false;
    if (key === "ArrowDown") this.activate((this.active + 1) % length);
    else if (key === "ArrowUp") this.activate(this.active <= 0 ? length - 1 : this.active - 1);
    else if (key === "Escape") this.hide();
    else if ((key === "Enter" || key === "Tab") && this.active >= 0)
      this.complete(this.offers[this.active]);
    else return false;
    return true;
  }

  private show(offers: OperatorOffer[]): void {
    this.offers = offers;
    this.list.hidden = offers.length === 0;
    this.input.ariaExpanded = String(offers.length > 0);
    const items = offers.map((offer, index) =>
      element(
        "li",
        {
          id: `operator${index}`,
          role: "option",
          title: offer.help,
          onclick: () => this.complete(offer),
        },
        element("code", {}, offer.operator),
        ` ${offer.help}`,
      ),
    );
    this.list.replaceChildren(...items);
    this.activate(-1);
  }

  private activate(index: number): void {
    this.active = index;
    for (const [place, item] of [...this.list.children].entries())
      item.ariaSelected = String(place === index);
    this.list.children.item(index)?.scrollIntoView({ block: "nearest" });
    this.input.setAttribute("aria-activedescendant", index < 0 ? "" : `operator${index}`);
  }

  private complete({ completed }: OperatorOffer): void {
    this.input.value = completed;
    this.hide();
    this.onComplete();
  }
}
