// What a paper claims, as questions that an audit can run.
import { fault, rejectUnknownKeys } from './faults.js';
import type { ParameterValues } from './parameters.js';

/** A bound that it leaves out has its default. An audit also tries that one a little wider, and says if the claim falls then. */
export interface Claim {
  /** One sentence. */
  readonly says: string;
  /** An id or a file, as for `--attacker`. Default: `classic`, the papers' black hole. */
  readonly attacker?: string;
  /** How many attacker nodes. Default: what the attacker needs. */
  readonly attackers?: number;
  /** Parameters of the attacker. */
  readonly set?: ParameterValues;
  /** Ids or files, as for `--property`. */
  readonly properties: readonly string[];
  readonly packets?: number;
  readonly tolerate?: number;
  readonly rounds?: number;
  readonly losses?: number;
  readonly linkChanges?: number;
  readonly timers?: 'patient' | 'eager';
  readonly initialSeq?: number | readonly [number, number];
  readonly flows?: readonly (readonly [source: string, dest: string])[];
}

const BOUNDS = ['packets', 'tolerate', 'rounds', 'losses', 'linkChanges', 'timers', 'initialSeq', 'flows'];

export function checkClaims(id: string, claims: readonly Claim[] = []): void {
  const shape = "`claims` is a list of such as { says: 'A sentence.', attacker: 'classic', properties: ['delivery'] }.";
  if (!Array.isArray(claims)) throw fault(id, shape);
  for (const claim of claims as readonly Claim[]) {
    if (typeof claim?.says !== 'string') throw fault(id, shape);
    rejectUnknownKeys(id, claim, ['says', 'attacker', 'attackers', 'set', 'properties', ...BOUNDS]);
    const names = [claim.attacker ?? '', ...(Array.isArray(claim.properties) ? claim.properties : [])];
    if (names.length < 2 || names.some((name) => typeof name !== 'string')) throw fault(id, shape);
  }
}
