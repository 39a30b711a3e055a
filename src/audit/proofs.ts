// The widest proofs of an audit, and what they gain over the base.
import type { Gain } from '../verdict/audit-report.js';
import type { Result } from '../verdict/result.js';

const questionOf = ({ attacker, property, parameters, bounds }: Result): string =>
  JSON.stringify([attacker, property, parameters, { ...bounds, nodes: undefined }]);

export class Proofs {
  readonly #widest = new Map<string, Result>();
  readonly #ofBase: Result[] = [];

  add(result: Result): void {
    const known = this.#widest.get(questionOf(result));
    if (result.verdict !== 'holds' || (known && known.bounds.nodes! >= result.bounds.nodes!)) return;
    // An attack on fewer nodes stands, though the short search beside the wider proof may miss it.
    const improvised = known?.caveats?.filter(({ kind }) => kind === 'improvised') ?? [];
    const caveats = [...improvised, ...(result.caveats ?? []).filter(({ kind }) => kind === 'untested')];
    this.#widest.set(questionOf(result), improvised.length > 0 ? { ...result, caveats } : result);
  }

  addOfBase(result: Result): void {
    if (result.verdict === 'violated') this.#ofBase.push(result);
  }

  get held(): Result[] {
    return [...this.#widest.values()];
  }

  /** A proof that falls to an improvising script is no gain. */
  get gains(): Gain[] {
    const isStopped = (attack: Result): boolean =>
      this.held.some(
        (proof) =>
          proof.attacker === attack.attacker &&
          proof.property === attack.property &&
          JSON.stringify({ ...proof.bounds, nodes: 0, ticks: 0 }) ===
            JSON.stringify({ ...attack.bounds, nodes: 0, ticks: 0 }) &&
          !proof.changed?.some((name) => name.startsWith('attacker.')) &&
          !proof.caveats?.some(({ kind }) => kind === 'improvised'),
      );
    const stopped = this.#ofBase.filter(isStopped);
    return [...new Set(stopped.map(({ property }) => property))].map((property) => {
      const own = stopped.filter((result) => result.property === property);
      return {
        property,
        attackers: own.map(({ attacker }) => attacker),
        nodes: Math.min(...own.map(({ bounds }) => bounds.nodes!)),
      };
    });
  }
}
