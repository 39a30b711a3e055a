// What has changed since an earlier audit. Findings are matched by their causes, so ids and the names of rules may differ.
import type { FrameDeclarations } from '../model/fields.js';
import { type AuditComparison, type AuditReport, isDefenceAtFault } from './audit-report.js';
import { type Cause, causeOf, covers } from './cause.js';

const BEST_FIRST = ['holds', 'undecided', 'violated', 'refuted'];

/** A stored audit may have only its findings to go by, of which the attackers were not the weakest. */
export function causesIn({ causes, findings }: AuditReport, frames: FrameDeclarations): Cause[] {
  return (
    causes?.filter(isDefenceAtFault) ??
    findings.filter(isDefenceAtFault).flatMap(({ counterexample, property, also }) => {
      const cause = causeOf(counterexample, frames);
      return [property, ...also].map((id) => ({
        ...cause,
        property: id,
        levels: ['classic', ...cause.levels] as const,
      }));
    })
  );
}

type Judged = { readonly verdict: string; readonly fragile?: number; readonly beaten?: readonly string[] };

export function compareAudits(before: AuditReport, after: AuditReport, frames: FrameDeclarations): AuditComparison {
  const [worse, better]: [string[], string[]] = [[], []];
  function compare(what: string, was: Judged | undefined, is: Judged): void {
    // An audit that was cut short has left things undecided that have not changed.
    if (!was || (was.verdict === 'undecided' && !before.complete) || (is.verdict === 'undecided' && !after.complete))
      return;
    const change = BEST_FIRST.indexOf(is.verdict) - BEST_FIRST.indexOf(was.verdict);
    const fallen = is.beaten?.filter((property) => was.beaten && !was.beaten.includes(property)) ?? [];
    if (change !== 0) (change > 0 ? worse : better).push(`${what}: ${was.verdict} -> ${is.verdict}`);
    else if (is.fragile && !was.fragile && before.complete) worse.push(`${what}: it now falls under wider bounds`);
    else if (fallen.length > 0 && before.complete) worse.push(`${what}: ${fallen.join(', ')} now falls too`);
  }
  const sameClaim = (claim: AuditReport['claims'][number]) =>
    before.claims.find(({ says }) => says === claim.says) ??
    before.claims.find(
      ({ attacker, properties }) => attacker === claim.attacker && String(properties) === String(claim.properties),
    );
  for (const claim of after.claims) compare(`the claim "${claim.says}"`, sameClaim(claim), claim);
  for (const level of after.levels)
    compare(
      `level ${level.id}`,
      before.levels.find(({ id }) => id === level.id),
      level,
    );

  const [old, now] = [causesIn(before, frames), causesIn(after, frames)];
  const isIn = (causes: readonly Cause[], cause: Cause): boolean => causes.some((other) => covers(other, cause));
  const named = (report: AuditReport, others: readonly Cause[]): string[] =>
    report.findings.flatMap((finding, i) => {
      const cause = { ...causeOf(finding.counterexample, frames), implementation: undefined };
      const own = causesIn(report, frames).filter(
        (each) =>
          [finding.property, ...finding.also].includes(each.property) &&
          covers({ ...each, implementation: undefined }, { ...cause, property: each.property }),
      );
      return isDefenceAtFault(finding) && own.some((each) => !isIn(others, each))
        ? `finding ${i + 1}: ${finding.summary}`
        : [];
    });
  worse.push(...named(after, old).map((text) => `new ${text}`));
  if (after.complete) better.push(...named(before, now).map((text) => `no longer found, the earlier ${text}`));
  return { worse, better };
}
