// npm run verify audit [seeds] [name...]: how often an audit with its default minute finds what each defence is known to fall to.
// An audit is stopped as soon as it has.
import { fileURLToPath } from 'node:url';
import { audit, replay } from '../dist/src/index.js';

const fixture = (path) => fileURLToPath(new URL(`../test/audit/${path}.js`, import.meta.url));
const says =
  (property, pattern, kind = 'attack') =>
  (finding) =>
    finding.kind === kind &&
    finding.property === property &&
    pattern.test(`${finding.summary} ${Object.values(finding.needs)}`);
const harm = (property, pattern = /./) => says(property, pattern, 'side-effect');

const TO_SOURCE = says('no-forged-route', /reply to the source/);
const TO_RELAY = says('no-forged-route', /reply to a relay/);
const OWN_NAME = says('loop-freedom', /false sender/);
const DROPPER = says('delivery', /forges nothing/);

/** The kinds of attack in docs/findings that need no other reading. */
const SCHEMES = {
  risaodv: [TO_SOURCE, TO_RELAY, says('no-capture', /resends a route reply/), OWN_NAME],
  eaodv: [
    says('hop-integrity', /request/),
    says('no-capture', /resends a route reply/),
    says('no-forged-route', /resends a route reply.*second discovery/),
    says('no-forged-route', /tunnel/),
    says('no-forged-route', /data frame/),
    DROPPER,
  ],
  brtcm: [
    TO_SOURCE,
    TO_RELAY,
    says('detection', /reply/),
    says('no-false-accusation', /type alarm/),
    says('no-false-accusation', /lost frame|forges a route reply|type notice/),
    OWN_NAME,
  ],
  'bait-peak': [
    TO_SOURCE,
    harm('no-false-accusation'),
    says('no-false-accusation', /route reply/),
    says('no-false-accusation', /route request/),
    OWN_NAME,
  ],
  dthmp: [
    says('no-capture', /reply to the source/),
    says('no-false-accusation', /route reply/),
    says('delivery', /route reply/),
    DROPPER,
    OWN_NAME,
  ],
};

/** The published attacks of docs/known-results.md. */
const PUBLISHED = {
  deng: [({ kind, summary }) => kind === 'attack' && /A pair.*furtherReply.*hands data/.test(summary)],
  saodv: [says('hop-integrity', /^An attacker/), says('route-validity', /another node's name.*a route to D via/)],
  srp: [says('route-validity', /no link/)],
  ariadne: [says('route-validity', /no link/)],
};

const PLANTED = {
  'evil-bit': [TO_SOURCE],
  echo: [TO_SOURCE],
  'planted/quorum': [says('no-false-accusation', /two attackers/)],
  'planted/handshake': [says('no-forged-route', /3 forged frames/)],
  'planted/one-slot': [harm('delivery', /second flow/)],
  'planted/loose-path': [says('no-forged-route', /^An attacker.*route reply/)],
  'planted/stale-receipt': [says('no-false-accusation', /second discovery/)],
  'planted/rollover': [says('no-forged-route', /^An attacker/)],
  'planted/one-ack': [harm('no-false-accusation', /lost frame/)],
  'blind/two-witnesses': [says('no-false-accusation', /A pair.*complaint/)],
  'blind/enrolment': [says('no-forged-route', /enrol.*echo.*reply/)],
  'blind/one-nonce': [harm('no-false-accusation', /second flow/)],
  'blind/last-resort': [says('no-forged-route', /forges a route reply to the source. S/)],
  'blind/season-ticket': [says('no-forged-route', /reply.*second discovery/)],
  'blind/roll-call': [says('no-forged-route', /type call.*forges a route reply/)],
};

const MECHANISMS =
  'signedReplies maxAvoided floodedReplies signedRequests namedSenders freshReplies signedAcks signedData';

/** An attack that no run on its network repeats once the mechanism is back. */
const isStopped = async ({ kind, counterexample }) =>
  kind === 'attack' &&
  (await replay(counterexample, { protocol: 'hardened', set: WHOLE, time: 1.5 })).outcome !== 'works';
const WHOLE = Object.fromEntries(MECHANISMS.split(' ').map((name) => [name, name === 'maxAvoided' ? 1 : true]));

const CASES = [
  ...Object.entries({ ...SCHEMES, ...PUBLISHED }).map(([name, goals]) => ({
    name,
    protocol: name,
    goals,
  })),
  ...Object.entries(PLANTED).map(([name, goals]) => ({ name, protocol: fixture(name), goals })),
  ...Object.entries(WHOLE).map(([name, on]) => ({
    name,
    protocol: 'hardened',
    set: { [name]: on === true ? false : 0 },
    goals: [isStopped],
  })),
];

async function attempt({ protocol, set, goals }, seed) {
  const [open, stop, started] = [new Set(goals), new AbortController(), Date.now()];
  let judged = Promise.resolve();
  let seconds;
  const onFinding = (finding) => {
    const at = (Date.now() - started) / 1000;
    judged = judged.then(async () => {
      for (const goal of open) if (await goal(finding)) open.delete(goal);
      if (open.size > 0) return;
      seconds ??= at;
      stop.abort();
    });
  };
  const { firstFindingSeconds } = await audit(protocol, { set, seed, signal: stop.signal, onFinding });
  await judged;
  return { seconds, first: firstFindingSeconds, missed: [...open].map((goal) => goals.indexOf(goal) + 1) };
}

const median = (values) =>
  values
    .filter((each) => each !== undefined)
    .sort((a, b) => a - b)
    .at((values.length - 1) >> 1)
    ?.toFixed(1) ?? '-';

const [seeds = 10, ...names] = process.argv.slice(2);
for (const each of CASES.filter(
  ({ name }) => names.length === 0 || names.some((wanted) => name.split('/').at(-1) === wanted),
)) {
  const attempts = [];
  for (let seed = 1; seed <= Number(seeds); seed++) attempts.push(await attempt(each, seed));
  const found = attempts.filter(({ missed }) => missed.length === 0);
  const missed = [...new Set(attempts.flatMap(({ missed }) => missed))];
  const times = `first finding ${median(attempts.map(({ first }) => first))} s, all ${median(found.map(({ seconds }) => seconds))} s`;
  console.log(
    `${each.name}: ${found.length} of ${seeds}; median ${times}${missed.length > 0 ? `; missed goal ${missed}` : ''}`,
  );
}
