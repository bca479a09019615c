import type { MapAnswer } from "../../src/protocol/messages";
import type { RequestOptions } from "../connection/session";
import { type Backend, LiveAnswer } from "../search/live-answer";
import type { Scope } from "../search/search";
import type { Form } from "./messages";

/** The distances between every two of a form's terms, kept up to date. */
export class LiveMap extends LiveAnswer<MapAnswer> {
  constructor(
    backend: Backend,
    readonly form: Form,
    scope: Scope,
  ) {
    super(backend, scope);
  }

  protected ask(options: RequestOptions): Promise<MapAnswer> {
    const { terms, caseSensitive, wholeWord } = this.form;
    const params = { terms, caseSensitive, wholeWord, uri: this.scope.uri };
    return this.backend.connection.request("nearpair/map", params, options);
  }
}
