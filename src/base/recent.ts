/** Remembers values that are costly to make, by key, in bounded memory. */
export class Recent<Value> {
  private readonly values = new Map<string, Value>();

  constructor(private readonly capacity = 256) {}

  /** The value that was made for `key`, or else a new one. The oldest gives way to it. */
  get(key: string, make: () => Value): Value {
    const { values } = this;
    const known = values.get(key);
    if (known !== undefined) return known;
    const made = make();
    if (values.size >= this.capacity) values.delete(values.keys().next().value ?? "");
    values.set(key, made);
    return made;
  }
}
