import { kernel } from "./support/corpus";
import { benchmarkWorkspace } from "./support/workspace";

void benchmarkWorkspace("The whole kernel", kernel());
