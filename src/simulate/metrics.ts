// The figures of one run.

import type { PacketLog } from './packet-log.js';
import type { Setup } from './setup.js';
import { type Detection, ratio } from './suspects.js';

/** A mean over no packets is null. */
export interface Metrics extends Detection {
  readonly sent: number;
  readonly delivered: number;
  /** From 0 to 1. */
  readonly deliveryRatio: number | null;
  /** Delivered payload over the whole duration, in kilobits a second. */
  readonly throughputKbps: number;
  readonly meanDelayMs: number | null;
  /** The links that a delivered packet crossed. */
  readonly meanHops: number | null;
  /** Frames without data, counted at each hop, and their size with headers. */
  readonly routingFrames: number;
  readonly routingBytes: number;
  readonly routingPerDelivered: number | null;
}

export type Metric = keyof Metrics;

export const METRIC_TITLES: Readonly<Record<Metric, string>> = {
  sent: 'Packets sent',
  delivered: 'Packets delivered',
  deliveryRatio: 'Delivery ratio',
  throughputKbps: 'Throughput (kbit/s)',
  meanDelayMs: 'Mean delay (ms)',
  meanHops: 'Mean hops',
  routingFrames: 'Routing frames',
  routingBytes: 'Routing bytes',
  routingPerDelivered: 'Routing frames per delivered packet',
  attackersCaught: 'Attackers caught',
  honestAccused: 'Honest nodes accused',
  detectionRate: 'Detection rate',
  falsePositiveRate: 'False-positive rate',
  detectionSeconds: 'Time to detection (s)',
};

export const METRICS = Object.keys(METRIC_TITLES) as readonly Metric[];

/** Those that lie from 0 to 1. */
export const RATIOS: readonly Metric[] = ['deliveryRatio', 'detectionRate', 'falsePositiveRate'];

export interface RunResult extends Metrics {
  readonly seed: number;
  /** The names of the attackers' nodes. */
  readonly malicious: readonly string[];
  /** The nodes that play each honest role, if the protocol has one. */
  readonly roles?: Readonly<Record<string, readonly string[]>>;
  /** The packets that did not arrive, by what last happened to them. */
  readonly lost: Readonly<Record<string, number>>;
}

export function resultOf(
  setup: Setup,
  { sent, delivered, bytes, hops, seconds, lost }: PacketLog,
  routing: { frames: number; bytes: number },
  detection: Detection,
): RunResult {
  return {
    seed: setup.seed,
    malicious: setup.malicious,
    ...(Object.keys(setup.roles).length > 0 && { roles: setup.roles }),
    sent,
    delivered,
    deliveryRatio: ratio(delivered, sent),
    throughputKbps: (bytes * 8) / 1000 / setup.duration,
    meanDelayMs: ratio(seconds * 1000, delivered),
    meanHops: ratio(hops, delivered),
    routingFrames: routing.frames,
    routingBytes: routing.bytes,
    routingPerDelivered: ratio(routing.frames, delivered),
    ...detection,
    lost,
  };
}
