// Constant-rate flows.

import { Random } from '../support/random.js';
import type { Flow } from '../topology/ns2/traffic.js';
import type { Clock } from './clock.js';

export interface FlowShape {
  /** Packets a second. */
  readonly rate: number;
  /** Bytes. */
  readonly packetSize: number;
}

export type Ends = readonly [source: string, destination: string];

/** Flows start in the first tenth of a run, and no later than this many seconds. */
const LATEST_START = 10;

/** Pairs of nodes that have no node in common, for as long as the nodes last. */
export function randomEnds(nodes: readonly string[], count: number, seed: number): Ends[] {
  const random = new Random(seed, 'flows');
  let left: string[] = [];
  return Array.from({ length: count }, () => {
    if (left.length < 2) left = random.shuffled(nodes);
    return [left.pop()!, left.pop()!];
  });
}

/** Flows from different sources, for as long as the nodes last, to `destinations` other nodes in turn. */
export function sharedEnds(nodes: readonly string[], count: number, destinations: number, seed: number): Ends[] {
  const sources = new Random(seed, 'flows').shuffled(nodes);
  const targets = sources.splice(0, Math.min(destinations, nodes.length - 1));
  return Array.from({ length: count }, (_, i) => [sources[i % sources.length]!, targets[i % targets.length]!]);
}

export function flowsBetween(ends: readonly Ends[], shape: FlowShape, duration: number, seed: number): Flow[] {
  const random = new Random(seed, 'flows').fork();
  return ends.map(([source, destination]) => ({
    source,
    destination,
    start: random.between(0, Math.min(duration / 10, LATEST_START)),
    stop: null,
    interval: 1 / shape.rate,
    packetSize: shape.packetSize,
    jitter: true,
    maxPackets: null,
  }));
}

/** Calls `send` for each packet that the flow has before `end`. */
export function runFlow(flow: Flow, end: number, clock: Clock, random: Random, send: (bytes: number) => void): void {
  const stop = Math.min(flow.stop ?? end, end);
  const largest = flow.segmentSize ?? flow.packetSize;
  let [count, gaps] = [0, 0];
  function plan(): void {
    const time = flow.start + gaps * flow.interval;
    if (time >= stop || count >= (flow.maxPackets ?? Infinity)) return;
    clock.at(time, () => {
      count++;
      gaps += flow.jitter ? random.between(0.5, 1.5) : 1;
      for (let left = flow.packetSize; left > 0; left -= largest) send(Math.min(left, largest));
      plan();
    });
  }
  plan();
}
