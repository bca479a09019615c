import { kernelCore } from "./support/corpus";
import { benchmarkWorkspace } from "./support/workspace";

void benchmarkWorkspace("Four folders of the kernel", kernelCore());
