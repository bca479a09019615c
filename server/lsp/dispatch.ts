/** What every request shares: checked parameters, cancellation, progress and errors. */
import {
  type CancellationToken,
  type Connection,
  ErrorCodes,
  LSPErrorCodes,
  ProgressType,
  ResponseError,
  WorkDoneProgress,
} from "vscode-languageserver/node";
import { UserError } from "../../src/base/errors";
import type { PartialResults, Scope, SearchParams } from "../../src/protocol/messages";
import { QueryError } from "../../src/query/tokens";
import type { RequestContext } from "../workers/scheduling";
import { checkedParams } from "./params";
import type { Handlers } from "./requests";

/** A request that is done by then shows no progress. */
const quietTime = 200;

const partialResults = new ProgressType<PartialResults>();

/** `ready` resolves when requests may run, and rejects with the reason if they may not. */
export function dispatch(
  connection: Connection,
  handlers: Handlers,
  ready: () => Promise<void>,
): void {
  for (const method of Object.keys(handlers) as (keyof Handlers)[]) {
    // The library passes the token last, and so first if the request has no parameters.
    connection.onRequest(method, async (...args: unknown[]) => {
      const token = args.pop() as CancellationToken;
      const params = checkedParams(method, args[0]);
      const { workDoneToken, partialResultToken } = params as Partial<SearchParams>;
      const progress = progressFor(connection, workDoneToken);
      const sendPartial =
        partialResultToken === undefined
          ? undefined
          : (value: PartialResults): void => {
              // A cancelled request has had its answer, after which its token means nothing.
              if (!token.isCancellationRequested)
                void connection.sendProgress(partialResults, partialResultToken, value);
            };
      const context = new LspContext(token, progress.report, sendPartial);
      const answer = async (): Promise<unknown> => {
        await ready();
        return token.isCancellationRequested
          ? undefined
          : handlers[method](params as never, context);
      };
      try {
        return await Promise.race([rejectionBy(token), answer()]);
      } catch (error) {
        throw responseErrorOf(error);
      } finally {
        progress.end();
      }
    });
  }
}

function rejectionBy(token: CancellationToken): Promise<never> {
  return new Promise((_, reject) => {
    whenCancelled(token, () =>
      reject(new ResponseError(LSPErrorCodes.RequestCancelled, "The request was cancelled.")),
    );
  });
}

/** A signal is costly to make, and a short request never asks for its own. */
export class LspContext implements RequestContext {
  private controller?: AbortController;

  constructor(
    private readonly token: CancellationToken,
    readonly onProgress: RequestContext["onProgress"],
    /** Only if the client asked for partial results. */
    readonly sendPartial?: (value: PartialResults) => void,
  ) {}

  get signal(): AbortSignal {
    if (!this.controller) {
      this.controller = new AbortController();
      whenCancelled(this.token, () => this.controller?.abort());
    }
    return this.controller.signal;
  }
}

function whenCancelled(token: CancellationToken, react: () => void): void {
  if (token.isCancellationRequested) react();
  else token.onCancellationRequested(react);
}

function responseErrorOf(error: unknown): unknown {
  if (error instanceof QueryError) {
    return new ResponseError(ErrorCodes.InvalidParams, error.message, error.data);
  }
  if (error instanceof UserError)
    return new ResponseError(LSPErrorCodes.RequestFailed, error.message);
  return error;
}

function progressFor(
  connection: Connection,
  token: Scope["workDoneToken"],
): { report: RequestContext["onProgress"]; end: () => void } {
  if (token === undefined) return { report: undefined, end: () => undefined };
  const quietUntil = performance.now() + quietTime;
  let shown = -1;
  const send = (value: Parameters<typeof connection.sendProgress>[2]): void =>
    void connection.sendProgress(WorkDoneProgress.type, token, value as never);
  return {
    report: ({ bytes, total }) => {
      const percentage = Math.floor(100 * Math.min(bytes / total, 1)) || 0;
      if (percentage <= shown || performance.now() < quietUntil) return;
      send(
        shown < 0
          ? { kind: "begin", title: "Searching", percentage }
          : { kind: "report", percentage },
      );
      shown = percentage;
    },
    end: () => {
      if (shown >= 0) send({ kind: "end" });
      shown = Infinity;
    },
  };
}
