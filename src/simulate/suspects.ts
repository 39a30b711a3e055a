// Who has been blacklisted by an honest node, and when first.
import type { Local } from '../machine/reaction.js';
import { type Accusations, accusationsIn, accusedOf } from '../model/accusations.js';
import { type Configured, viewsOf } from '../model/definition.js';
import { nodeIndex } from '../model/node-id.js';
import type { NodeSet } from '../model/tables.js';
import type { Station } from './station.js';

/** All are null if the protocol keeps no blacklist. */
export interface Detection {
  /** The nodes of each kind on some honest node's blacklist at the end, or for a time before. */
  readonly attackersCaught: number | null;
  readonly honestAccused: number | null;
  /** The same as shares of the attackers, and of the honest nodes. */
  readonly detectionRate: number | null;
  readonly falsePositiveRate: number | null;
  /** From the start of an attack to the first accusation: the mean over those that are caught. */
  readonly detectionSeconds: number | null;
}

const UNDETECTED: Detection = {
  ...{ attackersCaught: null, honestAccused: null },
  ...{ detectionRate: null, falsePositiveRate: null, detectionSeconds: null },
};

export const ratio = (part: number, whole: number): number | null => (whole > 0 ? part / whole : null);

const startOf = ({ spells }: Station): number => spells[0]?.start ?? Infinity;

export class Suspects {
  readonly #blacklistOf: ((local: Local) => NodeSet) | undefined;
  /** What each honest node showed last, and the nodes that this accuses. */
  readonly #shown = new Map<Station, { blacklist: NodeSet; accusations: Accusations; accused: Station[] }>();
  readonly #firstAccused = new Map<Station, number>();

  constructor(
    protocol: Configured,
    private readonly stations: readonly Station[],
  ) {
    const view = viewsOf(protocol).blacklist;
    this.#blacklistOf =
      view && (({ self, context }) => view({ self, context, params: protocol.params } as never) as NodeSet);
  }

  /** After a change in that node's state. */
  look(station: Station, now: number): void {
    if (!this.#blacklistOf || station.spells.length > 0) return;
    const { local } = station.machine;
    const [blacklist, accusations] = [this.#blacklistOf(local), accusationsIn(local.context)];
    const before = this.#shown.get(station);
    if (before?.blacklist === blacklist && before.accusations === accusations) return;
    const { nodes, links } = accusedOf(blacklist, accusations);
    const stationsOf = (ids: readonly string[]): Station[] => ids.flatMap((id) => this.stations[nodeIndex(id)] ?? []);
    // A link with an attacker on it accuses the attacker alone.
    const blamed = links.map(stationsOf).flatMap((ends) => {
      const guilty = ends.filter((end) => startOf(end) <= now);
      return guilty.length > 0 ? guilty : ends;
    });
    const accused = [...stationsOf(nodes), ...blamed];
    this.#shown.set(station, { blacklist, accusations, accused });
    for (const each of accused) if (!this.#firstAccused.has(each)) this.#firstAccused.set(each, now);
  }

  /** A node that was accused before it began to attack, or that has not begun by the end, counts as honest. */
  detection(end: number): Detection {
    if (!this.#blacklistOf) return UNDETECTED;
    const accused = new Set([...this.#shown.values()].flatMap((shown) => shown.accused));
    const delayOf = (station: Station): number =>
      (accused.has(station) ? this.#firstAccused.get(station)! : end) - startOf(station);
    const attackers = this.stations.filter((station) => delayOf(station) >= 0);
    const delays = attackers.filter((station) => accused.has(station)).map(delayOf);
    const honestAccused = accused.size - delays.length;
    return {
      attackersCaught: delays.length,
      honestAccused,
      detectionRate: ratio(delays.length, attackers.length),
      falsePositiveRate: ratio(honestAccused, this.stations.length - attackers.length),
      detectionSeconds: ratio(
        delays.reduce((sum, delay) => sum + delay, 0),
        delays.length,
      ),
    };
  }
}
