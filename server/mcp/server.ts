/**
 * `nearpair mcp`: the Model Context Protocol front. It offers one read-only tool, `search`, on
 * standard input and output. The service lives as long as the client, so the index stays warm.
 */
import { type CallToolResult, fromJsonSchema, McpServer } from "@modelcontextprotocol/server";
import { serveStdio } from "@modelcontextprotocol/server/stdio";
import { contributes, version } from "../../package.json";
import { UserError } from "../../src/base/errors";
import { answerText, limitOf, type ToolInput } from "../../src/protocol/agent-tool";
import { defaultRules } from "../files/rules";
import { statsAt } from "../files/stamp";
import { refuseSkipped } from "../service/file-set";
import { Service, type ServiceOptions } from "../service/service";
import { defaultSettings } from "../service/settings";
import { AllowedFolders } from "./folders";

const [tool] = contributes.languageModelTools;

/** Resolves when the client has gone, or at once with the reason why it cannot serve. */
export async function serveAgents(
  paths: string[],
  { cacheDir }: Pick<ServiceOptions, "cacheDir">,
): Promise<string | undefined> {
  const other = paths.find((path) => !statsAt(path)?.isDirectory());
  if (other !== undefined) return `${other} is not a folder.`;
  const folders = await AllowedFolders.of(paths.length > 0 ? paths : ["."]);
  const onError = (error: unknown): void => console.error(String(error));
  const service = new Service({
    cacheDir,
    isLongLived: true,
    cures: "arguments",
    events: { onError },
  });
  const rules = { ...defaultRules, followSymlinks: false };
  service.workspace.configure({
    ...defaultSettings,
    folders: folders.roots.map((root) => ({ root, rules })),
  });

  serveStdio(() => createServer(service, folders), { onerror: onError });
  await new Promise((resolve) => process.stdin.once("end", resolve).once("close", resolve));
  await service.workspace.dispose();
  return undefined;
}

function createServer(service: Service, folders: AllowedFolders): McpServer {
  const server = new McpServer({ name: "nearpair", version });
  server.registerTool(
    "search",
    {
      title: tool.displayName,
      description: `${tool.modelDescription}\n\nIt searches ${folders.roots.join(" and ")}.`,
      inputSchema: fromJsonSchema<ToolInput>(tool.inputSchema),
      annotations: { readOnlyHint: true, openWorldHint: false },
    },
    // The SDK turns whatever is thrown into a tool error with its message, which the agent sees.
    async (input, { mcpReq: { signal } }): Promise<CallToolResult> => ({
      content: [{ type: "text", text: await callTool(service, folders, input, signal) }],
    }),
  );
  return server;
}

async function callTool(
  service: Service,
  folders: AllowedFolders,
  input: ToolInput,
  signal: AbortSignal,
): Promise<string> {
  refuseUnknown(input);
  const { path, include, exclude } = input;
  const within = path ? await folders.nameOf(path) : undefined;
  const pathOf = (name: string): string => folders.pathOf(name);
  const { query, hits, notes, truncated, searched, hints } = await service.search(
    { ...input, limit: limitOf(input), scope: { within, include, exclude }, displayName: pathOf },
    { signal },
  );
  refuseSkipped(notes.filter(({ name }) => name === within));
  return answerText({
    results: hits.map(({ name, finding }) => ({ ...finding, path: pathOf(name) })),
    notes: notes.map(({ name, reason }) => ({ path: pathOf(name), reason })),
    unit: query.unit,
    truncated,
    searched,
    hints,
  });
}

/** An agent that guesses at `glob` would otherwise take a whole folder's answer for a narrowed one. */
function refuseUnknown(input: ToolInput): void {
  const known = Object.keys(tool.inputSchema.properties);
  const unknown = Object.keys(input).find((key) => !known.includes(key));
  if (unknown === undefined) return;
  throw new UserError(
    `There is no argument ${JSON.stringify(unknown)}. There are: ${known.join(", ")}.`,
  );
}
