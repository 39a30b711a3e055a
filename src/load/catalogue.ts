// The built-in models. Each is loaded when it is asked for, so that a check pays only for its own.
import type { Attacker } from '../model/attacker.js';
import type { Definition } from '../model/definition.js';
import type { Property } from '../model/property.js';
import type { Protocol } from '../model/protocol.js';

export interface Kinds {
  readonly protocol: Protocol;
  readonly attacker: Attacker;
  readonly property: Property;
}

export const CATALOGUE: {
  readonly [K in keyof Kinds]: Readonly<Record<string, () => Promise<{ default: Kinds[K] }>>>;
} = {
  protocol: {
    aodv: () => import('../../models/protocols/aodv/index.js'),
    brtcm: () => import('../../models/protocols/brtcm/index.js'),
    aomdv: () => import('../../models/protocols/aomdv/index.js'),
    dthmp: () => import('../../models/protocols/dthmp/index.js'),
    risaodv: () => import('../../models/protocols/risaodv/index.js'),
    'mac-id': () => import('../../models/protocols/mac-id.js'),
    'ignore-first': () => import('../../models/protocols/ignore-first.js'),
    eaodv: () => import('../../models/protocols/eaodv/index.js'),
    'mr-aodv': () => import('../../models/protocols/mr-aodv.js'),
    'bait-peak': () => import('../../models/protocols/bait-peak/index.js'),
    watchdog: () => import('../../models/protocols/watchdog.js'),
    hardened: () => import('../../models/protocols/hardened/index.js'),
    deng: () => import('../../models/protocols/deng.js'),
    dpraodv: () => import('../../models/protocols/dpraodv.js'),
    saodv: () => import('../../models/protocols/saodv.js'),
    aran: () => import('../../models/protocols/aran.js'),
    dsr: () => import('../../models/protocols/dsr/index.js'),
    srp: () => import('../../models/protocols/srp.js'),
    ariadne: () => import('../../models/protocols/ariadne.js'),
    endaira: () => import('../../models/protocols/endaira.js'),
    trust: () => import('../../models/protocols/examples/trust.js'),
    'two-hop-ack': () => import('../../models/protocols/examples/two-hop-ack.js'),
    monitors: () => import('../../models/protocols/examples/monitors.js'),
  },
  attacker: {
    classic: () => import('../../models/attackers/classic.js'),
    'low-seq': () => import('../../models/attackers/low-seq.js'),
    cooperative: () => import('../../models/attackers/cooperative.js'),
    slanderer: () => import('../../models/attackers/slanderer.js'),
    'max-seq': () => import('../../models/attackers/max-seq.js'),
    'bait-aware': () => import('../../models/attackers/bait-aware.js'),
    replay: () => import('../../models/attackers/replay.js'),
    'gray-hole': () => import('../../models/attackers/gray-hole.js'),
    wormhole: () => import('../../models/attackers/wormhole.js'),
    'hop-cheat': () => import('../../models/attackers/hop-cheat.js'),
    spoofer: () => import('../../models/attackers/spoofer.js'),
    'error-forger': () => import('../../models/attackers/error-forger.js'),
    dropper: () => import('../../models/attackers/dropper.js'),
    general: () => import('../../models/attackers/general/index.js'),
  },
  property: {
    'no-capture': () => import('../../properties/no-capture.js'),
    'no-forged-route': () => import('../../properties/no-forged-route.js'),
    delivery: () => import('../../properties/delivery.js'),
    'loop-freedom': () => import('../../properties/loop-freedom.js'),
    'no-false-accusation': () => import('../../properties/no-false-accusation.js'),
    detection: () => import('../../properties/detection.js'),
    'hop-integrity': () => import('../../properties/hop-integrity.js'),
    'bounded-loss': () => import('../../properties/bounded-loss.js'),
    recovery: () => import('../../properties/recovery.js'),
    'covered-recovery': () => import('../../properties/covered-recovery.js'),
    'route-found': () => import('../../properties/route-found.js'),
    'shortest-route': () => import('../../properties/shortest-route.js'),
    'never-longer-route': () => import('../../properties/never-longer-route.js'),
    'route-validity': () => import('../../properties/route-validity.js'),
  },
};

/** The properties that are checked when none is named. */
export const STANDARD_PROPERTIES: readonly string[] = [
  'no-capture',
  'no-forged-route',
  'delivery',
  'loop-freedom',
  'no-false-accusation',
  'detection',
  'hop-integrity',
];

/** Those, and the ones that a protocol adds. */
export const usualProperties = ({ properties = [] }: Definition): string[] => [
  ...new Set([...STANDARD_PROPERTIES, ...properties]),
];
