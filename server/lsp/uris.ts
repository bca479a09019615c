/** Between a client's URIs and the service's names. */
import { resolve } from "node:path";
import { URI } from "vscode-uri";
import { keyOf } from "../files/paths";

/** The workspace's name for a URI: one for every way of spelling it, such as `C:` and `c%3A`. */
export function nameOf(uri: string): string {
  const parsed = URI.parse(uri, true);
  return parsed.scheme === "file" ? resolve(parsed.fsPath) : uri;
}

/** Gives URIs back as the client spelled them, since a client may compare them as strings. */
export class Uris {
  private readonly spellings = new Map<string, string>();
  private readonly names = new Map<string, string>();

  /** Returns the name. */
  open(uri: string): string {
    const name = nameOf(uri);
    this.spellings.set(keyOf(name), uri);
    this.names.set(uri, name);
    return name;
  }

  /** Returns the name. */
  close(uri: string): string {
    const name = this.nameOf(uri);
    this.spellings.delete(keyOf(name));
    this.names.delete(uri);
    return name;
  }

  nameOf(uri: string): string {
    return this.names.get(uri) ?? nameOf(uri);
  }

  /** `asked` is the URI that the request named, if any. */
  uriOf(name: string, asked?: string): string {
    if (asked && keyOf(this.nameOf(asked)) === keyOf(name)) return asked;
    return (
      this.spellings.get(keyOf(name)) ?? (resolve(name) === name ? URI.file(name).toString() : name)
    );
  }
}
