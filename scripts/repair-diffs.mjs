// npm run verify repairs: does a default diff show each repair of docs/repairs.md to close its attack? It is stopped once it has.
import { diff, readCounterexamples } from '../dist/src/index.js';
import { CORPUS } from './attacks.mjs';

/** The protocol, the repair, and the first attack that the page says it closes. */
const REPAIRS = [
  ['risaodv', 'dataPath=pinned', 'bid-in-range'],
  ['risaodv', 'signedReplies=true', 'lowest-bid'],
  ['eaodv', 'freshReplies=true', 'stale-reply'],
  ['eaodv', 'firstHopCheck=true', 'uncounted-hop'],
  ['bait-peak', 'abovePeak=accept', 'honest-above-peak'],
  ['bait-peak', 'signedRecord=true', 'false-record'],
  ['bait-peak', 'ignoreLists=true', 'false-list'],
  ['bait-peak', 'destinationOnly=true', 'cached-bait'],
  ['brtcm', 'heedAlarms=false', 'forged-alarm'],
  ['brtcm', 'minGuilty=2', 'false-witness'],
  ['brtcm', 'useCleared=false', 'cleared-relay'],
  ['dthmp', 'margin=10', 'undercut'],
  ['dthmp', 'onExcess=dropReply', 'framed-destination'],
  ['aodv', 'ownName=ignore', 'own-name'],
];

for (const [protocol, repair, attack] of REPAIRS.filter(
  ([, repair]) => process.argv.length < 3 || process.argv.includes(repair),
)) {
  const [{ property, attackers }] = await readCounterexamples(`${CORPUS}/${protocol}/${attack}.json`);
  const [[name, value], stop] = [repair.split('='), new AbortController()];
  const harmIn = ({ closed }) =>
    closed.find((harm) => harm.property === property.id && harm.counterexample.attackers.length <= attackers.length);
  const onProgress = (report) => harmIn(report) && stop.abort();
  const report = await diff(protocol, protocol, { set: { [`new.${name}`]: value }, signal: stop.signal, onProgress });
  const outcome = harmIn(report) ? `after ${Math.round(report.seconds)} s: ${harmIn(report).summary}` : 'MISSED';
  console.log(`${protocol} ${repair}, ${property.id}: ${outcome}`);
}
