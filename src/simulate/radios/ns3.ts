// ns-3's 802.11b, in a process of its own. drivers/ns-3/radio.cc is the other end of the pipe.
import { renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';
import { LineProcess } from '../../external/line-process.js';
import { compiled, SOURCES } from '../../external/ns3-build.js';
import { UsageError } from '../../support/errors.js';
import type { Medium } from '../medium.js';
import type { Terrain } from '../terrain.js';
import type { Radio, Surroundings, Transmission } from './radio.js';

/** ns-3 adds these itself: the MAC header, LLC and the checksum. */
const MAC_BYTES = 24 + 8 + 4;
/** The largest frame of 802.11b. */
const MAX_BYTES = 4095;
/** ns-3 drops a frame that has been queued for half a second, so nothing is heard of one that is this many seconds old. */
const FORGOTTEN = 20;
const ANSWER = /^(?:(?:heard|failed|full|stale) \d+ \d+|(?:at|idle) \d+)$/;

/** What a run needs to start the process. */
export interface Ns3Launch {
  readonly program: string;
  /** Seconds that it may take for one answer. */
  readonly timeout: number;
  readonly pcap?: string;
}

export const compiledRadio = (onCompile?: (notice: string) => void): Promise<string> =>
  compiled(
    {
      what: 'the radio',
      source: join(SOURCES, 'radio.cc'),
      flags: ['-O1'],
      alternative: 'The default radio needs neither.',
    },
    onCompile,
  );

/** The lines that drivers/ns-3/air.h reads. */
export function airLines({ nodes, layout }: Terrain, medium: Medium, seed: number): string[] {
  const air = `air ${nodes.length} ${seed} ${String(medium.bitrate).replace('.', '_')} ${medium.queue}`;
  if ('links' in layout) return [`${air} links 0`, ...layout.links.map(([a, b]) => `link ${a} ${b}`)];
  const legs = layout.movement.legs.flatMap((own, node) =>
    own.map(({ start, arrival, from, to }) =>
      ['leg', node, Math.max(start, 0), Math.max(arrival, 0), from.x, from.y, to.x, to.y].join(' '),
    ),
  );
  return [`${air} ${medium.propagation} ${layout.range}`, ...legs];
}

const nanoseconds = (seconds: number): number => Math.round(seconds * 1e9);

export class Ns3Radio<T extends Transmission> implements Radio<T> {
  readonly #process: LineProcess;
  /** What ns-3 has yet to be told. */
  #lines: string[];
  /** In the order of their numbers. */
  readonly #frames = new Map<number, { frame: T; ready: number }>();
  #lastId = 0;
  /** Nothing happens in ns-3 before this many nanoseconds. */
  #quietUntil = Infinity;
  /** The capture, until the run is over. */
  readonly #draft: string | undefined;

  constructor(
    private readonly around: Surroundings<T>,
    private readonly launch: Ns3Launch,
    seed: number,
    signal?: AbortSignal,
  ) {
    const { terrain, medium, listener } = around;
    this.#draft = launch.pcap && `${launch.pcap}.${process.pid}.partial`;
    this.#lines = [
      ...airLines(terrain, medium, seed),
      ...(this.#draft ? [`pcap ${this.#draft}`] : []),
      ...terrain.nodes.map((_, node) => `node ${node} ${Number(listener.overhearers.has(node))}`),
    ];
    this.#process = new LineProcess({
      code: 'radio',
      label: 'of ns-3',
      command: launch.program,
      timeout: launch.timeout,
    });
    this.#process.budget = {
      get isOver() {
        return signal?.aborted === true;
      },
    };
  }

  send(frame: T, ready: number): void {
    const { from, to, bytes } = frame;
    if (bytes > MAX_BYTES)
      throw new UsageError(
        `a frame has ${bytes} bytes, and ns-3's radio takes up to ${MAX_BYTES}. Use smaller packets.`,
      );
    this.#frames.set(++this.#lastId, { frame, ready });
    const text = this.#draft ? ` ${this.around.listener.textOf(frame)}` : '';
    this.#lines.push(`send ${nanoseconds(ready)} ${from} ${to} ${bytes - MAC_BYTES} ${this.#lastId}${text}`);
    this.#quietUntil = Math.min(this.#quietUntil, nanoseconds(ready));
  }

  /** Whether the clock may go on to that time without a word from ns-3. */
  isQuietUntil(time: number): boolean {
    return nanoseconds(time) <= this.#quietUntil;
  }

  /** Lets ns-3 run until that time, or until it has something to tell, which goes on the clock. */
  async run(until: number): Promise<void> {
    const { clock } = this.around;
    const answer = await this.#ask(`run ${nanoseconds(until)}`);
    const [state, time] = answer.pop()?.split(' ') ?? [];
    if (state !== 'at' && state !== 'idle') throw this.#process.fault('did not say how far it ran');
    this.#quietUntil = state === 'idle' ? Infinity : Number(time);
    const now = Math.min(Math.max(Number(time) / 1e9, clock.now), until);
    for (const line of answer) clock.at(now, this.#eventOf(line));
    for (const [id, { ready }] of this.#frames) {
      if (ready > now - FORGOTTEN) break;
      this.#frames.delete(id);
    }
  }

  /** Completes the capture. */
  async finish(): Promise<void> {
    await this.#ask('end');
    if (this.#draft) renameSync(this.#draft, this.launch.pcap!);
  }

  close(): void {
    this.#process.close();
    if (this.#draft) rmSync(this.#draft, { force: true });
  }

  #ask(command: string): Promise<string[]> {
    const lines = this.#lines;
    this.#lines = [];
    lines.push(command);
    return this.#process.ask(lines.join('\n'), (line) => ANSWER.test(line));
  }

  #eventOf(line: string): () => void {
    const [word, node, id] = line.split(' ');
    const [{ listener }, frame] = [this.around, this.#frames.get(Number(id))?.frame];
    // ns-3 notices a stale frame only when its node next wants to send.
    if (!frame) return () => {};
    if (word === 'heard') return () => listener.heard(frame, Number(node));
    if (word === 'failed') return () => listener.failed(frame);
    return () => listener.dropped(frame, word === 'full' ? 'queue full' : 'queued too long');
  }
}
