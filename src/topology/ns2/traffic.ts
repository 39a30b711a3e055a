/** A constant-rate flow. Times are in seconds. */
export interface Flow {
  readonly source: string;
  readonly destination: string;
  readonly start: number;
  /** null: until the end. */
  readonly stop: number | null;
  readonly interval: number;
  /** Bytes. */
  readonly packetSize: number;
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
