/**
 * Hears of changes from the system: by one inotify watch a directory on Linux, and by one recursive
 * watch on Windows and macOS. It also knows when it cannot be relied on, which is when watches have
 * run out, when a disk is another machine's, and when the system has dropped events.
 */
import { type FSWatcher, readFileSync, realpathSync, type Stats, statfsSync, watch } from "node:fs";
import { setImmediate, setTimeout } from "node:timers/promises";
import type { Directory } from "./directory";
import type { DirectoryObserver } from "./tree";

export interface WatchListener {
  /** `path` is relative to `directory`. With `isWrite`, nothing came or went. */
  onEvent(directory: Directory, path: string, isWrite: boolean): void;
  /** Anything may have changed. */
  onLoss(): void;
}

const isRecursive = process.platform === "win32" || process.platform === "darwin";

/** macOS hands events over in batches, 50 ms after the first. */
const deliveryTime = process.platform === "darwin" ? 60 : 0;

/** Windows hands over one batch in each turn of the event loop. A busy writer has no last one. */
const mostTurns = 8;

/** What `statfs` says on Linux of file systems that others can write to unheard. */
const remoteTypes = new Set(
  Object.values({
    afs: 0x5346414f,
    ceph: 0x00c36400,
    cifs: 0xff534d42,
    fuse: 0x65735546,
    gpfs: 0x47504653,
    kernelAfs: 0x6b414653,
    lustre: 0x0bd00bd0,
    nfs: 0x6969,
    plan9: 0x01021997,
    smb: 0x517b,
    smb2: 0xfe534d42,
    virtualBox: 0x786f4256,
  }),
);

export class Watcher implements DirectoryObserver {
  /** The system has one queue for the whole process, so an overflow concerns every watcher. */
  private static readonly all = new Set<Watcher>();
  private static eventsInTurn = 0;
  private static burstLimit?: number;

  /** Some of the folder is on a network disk, or on another that the system does not hear all of. */
  isRemote = false;
  private isClosed = false;
  private events = 0;
  private readonly watches = new Map<Directory, FSWatcher>();
  private readonly devices = new Set<number>();

  constructor(private readonly listener: WatchListener) {}

  /** Every change is reported, here or as a loss. */
  get isReliable(): boolean {
    return !this.isClosed && !this.isRemote;
  }

  watch(directory: Directory, { dev }: Stats): void {
    if (this.isClosed) return;
    // A directory that was made anew may have its old inode, but not its old watch.
    const previous = this.watches.get(directory);
    try {
      if (!this.devices.has(dev)) this.isRemote ||= isRemote(directory.name);
      this.devices.add(dev);
      if (isRecursive && (previous || (directory.parent && !directory.isLink))) return;
      this.watches.set(directory, this.start(directory));
      Watcher.all.add(this);
      previous?.close();
    } catch (error) {
      const { code = "" } = error as NodeJS.ErrnoException;
      // What is gone or shut cannot be listed either, and its parent hears when that changes.
      if (!["ENOENT", "ENOTDIR", "EACCES"].includes(code)) this.giveUp();
    }
  }

  unwatch(directory: Directory): void {
    this.watches.get(directory)?.close();
    this.watches.delete(directory);
  }

  /** Resolves once the listener has heard of every change that was made before the call. */
  async drain(): Promise<void> {
    if (deliveryTime > 0) await setTimeout(deliveryTime);
    // The rest of this turn of the event loop may not poll again, but the next turn does.
    await setImmediate();
    for (let turn = 0, heard = -1; turn < mostTurns && heard < this.events; turn++) {
      heard = this.events;
      await setImmediate();
    }
  }

  close(): void {
    this.isClosed = true;
    Watcher.all.delete(this);
    for (const directory of this.watches.keys()) this.unwatch(directory);
  }

  private start(directory: Directory): FSWatcher {
    // libuv aborts on an event under a Windows path that has a short name, such as PROGRA~1.
    const name = isRecursive ? realpathSync.native(directory.name) : directory.name;
    const options = { persistent: false, recursive: isRecursive };
    return watch(name, options, (kind, path) => {
      this.events++;
      if (!isRecursive) Watcher.countEvent();
      if (path === null) this.listener.onLoss();
      else this.listener.onEvent(directory, path, kind === "change");
    }).on("error", () => this.giveUp());
  }

  /** Half a set of watches is of little use to us, and other programs are short of them too. */
  private giveUp(): void {
    this.close();
    this.listener.onLoss();
  }

  /**
   * Node does not pass on inotify's word that its queue has overflowed. It does empty the queue in
   * one turn of the event loop, so a turn with that many events stands for it.
   */
  private static countEvent(): void {
    if (Watcher.eventsInTurn++ === 0) void setImmediate().then(() => (Watcher.eventsInTurn = 0));
    // Events for watches that have been closed fill the queue too, and are not counted here.
    Watcher.burstLimit ??= Math.ceil(queueLength() / 2);
    if (Watcher.eventsInTurn !== Watcher.burstLimit) return;
    for (const watcher of Watcher.all) watcher.listener.onLoss();
  }
}

function queueLength(): number {
  const usual = 16_384;
  try {
    return Number(readFileSync("/proc/sys/fs/inotify/max_queued_events", "utf8")) || usual;
  } catch {
    return usual;
  }
}

function isRemote(name: string): boolean {
  // The real name of a mapped drive is that of its share.
  if (process.platform === "win32") return realpathSync.native(name).startsWith("\\\\");
  const { type } = statfsSync(name);
  // macOS numbers its file systems as it loads them, so only that of its own disk is known.
  return process.platform === "darwin"
    ? type !== statfsSync("/").type
    : remoteTypes.has(type >>> 0);
}
