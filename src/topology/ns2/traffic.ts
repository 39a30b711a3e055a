/** A stretch of time, in seconds. */
export interface Spell {
  readonly start: number;
  /** null: until the end. */
  readonly stop: number | null;
}

export interface Switch {
  readonly time: number;
  readonly on: boolean;
}

/** When something is on. */
export function spellsOf(switches: readonly Switch[]): Spell[] {
  const spells: { start: number; stop: number | null }[] = [];
  for (const { time, on } of switches.toSorted((a, b) => a.time - b.time)) {
    const last = spells.at(-1);
    if (last?.stop === null) last.stop = on ? null : time;
    else if (on) spells.push({ start: time, stop: null });
  }
  return spells;
}

/** What a file says about attackers. */
export interface Marking {
  /** When each marked node attacks. */
  readonly spells: ReadonlyMap<string, readonly Spell[]>;
  /** With its place: why the file may mark other nodes too. */
  readonly doubt?: string;
}

/** A constant-rate flow. Times are in seconds. */
export interface Flow extends Spell {
  readonly source: string;
  readonly destination: string;
  readonly interval: number;
  /** Bytes. */
  readonly packetSize: number;
  /** Where UDP cuts each packet into several: the bytes of each but the last. */
  readonly segmentSize?: number;
  /** ns-2's `random_`: each gap is the interval times a uniform factor from 0.5 to 1.5. */
  readonly jitter: boolean;
  /** null: no limit. */
  readonly maxPackets: number | null;
}

/** A connection that is not a running constant-rate flow over UDP. */
export interface OtherFlow {
  readonly source: string;
  readonly destination: string;
  /** Such as "Application/FTP over Agent/TCP". */
  readonly kind: string;
}

export interface Traffic {
  /** The nodes that the flows name. */
  readonly nodes: readonly string[];
  readonly flows: readonly Flow[];
  readonly otherFlows: readonly OtherFlow[];
  /** A constant-rate flow in the place of each other connection, while that runs. A simulation has no TCP. */
  readonly standIns: readonly Flow[];
  readonly warnings: readonly string[];
}
