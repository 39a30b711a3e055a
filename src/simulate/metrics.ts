// The figures of one run, and of several.

import { accusationsIn, accusedOf } from '../model/accusations.js';
import { viewsOf } from '../model/definition.js';
import { type NodeId, nodeIndex } from '../model/node-id.js';
import type { NodeSet } from '../model/tables.js';
import { load } from '../support/package.js';
import type { PacketLog } from './packet-log.js';
import type { Setup } from './setup.js';
import type { Station } from './station.js';

/** A mean over no packets is null. */
export interface Metrics {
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
  /** The nodes of each kind on some honest node's blacklist at the end, or for a time before; null if the protocol keeps none. */
  readonly attackersCaught: number | null;
  readonly honestAccused: number | null;
}

export const METRIC_TITLES: Readonly<Record<keyof Metrics, string>> = {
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
};

export const METRICS = Object.keys(METRIC_TITLES) as readonly (keyof Metrics)[];

export interface RunResult extends Metrics {
  readonly seed: number;
  /** The names of the attackers' nodes. */
  readonly malicious: readonly string[];
  /** The nodes that play each honest role, if the protocol has one. */
  readonly roles?: Readonly<Record<string, readonly string[]>>;
  /** The packets that did not arrive, by what last happened to them. */
  readonly lost: Readonly<Record<string, number>>;
}

/** Means over the seeds. */
export interface Summary extends Metrics {
  readonly lost: RunResult['lost'];
  /** Half the width of each mean's 95% confidence interval; null with fewer than two values. */
  readonly confidence95: Readonly<Record<keyof Metrics, number | null>>;
  readonly runs: readonly RunResult[];
}

function blacklisted({ protocol }: Setup, stations: readonly Station[]): Station[] | undefined {
  const view = viewsOf(protocol).blacklist;
  if (!view) return undefined;
  const isHonest = (id: NodeId): boolean => stations[nodeIndex(id)]?.isAttacker === false;
  const listed = stations.flatMap(({ id, isAttacker, machine }) => {
    if (isAttacker) return [];
    const { context } = machine.local;
    const blacklist = view({ self: id, context, params: protocol.params } as never) as NodeSet;
    const { nodes, links } = accusedOf(blacklist, accusationsIn(context));
    // A link with an attacker on it accuses the attacker alone.
    return [...nodes, ...links.flatMap((ends) => (ends.every(isHonest) ? ends : ends.filter((end) => !isHonest(end))))];
  });
  const ids = new Set(listed);
  return stations.filter(({ id }) => ids.has(id));
}

export function resultOf(
  setup: Setup,
  stations: readonly Station[],
  { sent, delivered, bytes, hops, seconds, lost }: PacketLog,
  routing: { frames: number; bytes: number },
): RunResult {
  const each = (sum: number): number | null => (delivered > 0 ? sum / delivered : null);
  const accused = blacklisted(setup, stations);
  return {
    seed: setup.seed,
    malicious: setup.malicious,
    ...(Object.keys(setup.roles).length > 0 && { roles: setup.roles }),
    sent,
    delivered,
    deliveryRatio: sent > 0 ? delivered / sent : null,
    throughputKbps: (bytes * 8) / 1000 / setup.duration,
    meanDelayMs: each(seconds * 1000),
    meanHops: each(hops),
    routingFrames: routing.frames,
    routingBytes: routing.bytes,
    routingPerDelivered: each(routing.frames),
    attackersCaught: accused?.filter(({ isAttacker }) => isAttacker).length ?? null,
    honestAccused: accused?.filter(({ isAttacker }) => !isAttacker).length ?? null,
    lost,
  };
}

/** What we use of jStat, which has no types. */
interface Statistics {
  mean(values: readonly number[]): number;
  /** The ends of Student's confidence interval around `centre`. */
  tci(centre: number, alpha: number, values: readonly number[]): [low: number, high: number];
}

const jStat = (): Statistics => load('jstat');
const mean = (values: readonly number[]): number | null => (values.length > 0 ? jStat().mean(values) : null);
const confidence = (values: readonly number[]): number | null =>
  values.length > 1 ? jStat().tci(0, 0.05, values)[1] : null;

export function summarise(runs: readonly RunResult[]): Summary {
  const over = (statistic: typeof mean): unknown =>
    Object.fromEntries(METRICS.map((name) => [name, statistic(runs.flatMap((run) => run[name] ?? []))]));
  const totals = new Map<string, number>();
  for (const [cause, count] of runs.flatMap((run) => Object.entries(run.lost))) {
    totals.set(cause, (totals.get(cause) ?? 0) + count);
  }
  const lost = [...totals].sort((a, b) => b[1] - a[1]).map(([cause, total]) => [cause, total / runs.length]);
  const confidence95 = over(confidence) as Summary['confidence95'];
  return { ...(over(mean) as Metrics), lost: Object.fromEntries(lost), confidence95, runs };
}
