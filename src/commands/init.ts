import { existsSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError, UsageError } from '../support/errors.js';
import { writeAtomically } from '../support/files.js';
import { inPackage } from '../support/package.js';
import { unknownName } from '../support/suggest.js';

// The text is JavaScript as well as TypeScript, so it serves for either kind of file.
const onAodv = (
  id: string,
  name: string,
): string => `// A defence against black holes, written as a change to plain AODV.
//
//   npx holecheck check ${name}                       it stops the attacker of the papers,
//   npx holecheck check ${name} --attacker low-seq    but not one that bids low
//   npx holecheck explain aodv    lists the guards, actions and events that you can build on
import { aodv, param } from 'holecheck';

export default aodv
  .extend({
    id: '${id}',
    summary: 'Drops a reply whose sequence number jumps too far',
    // Try another value with --set maxJump=200.
    parameters: { maxJump: param.integer(20, 'how far a reply may be ahead of the stored number') },
  })
  .provide({
    guards: {
      // AODV asks this about each reply. One that is not trusted changes nothing, and causes the event \`doubtedReply\`.
      trustReply: ({ context, params, event }) => {
        const stored = context.routes[event.frame.dest]?.seq ?? 0;
        return event.frame.seq <= stored + params.maxJump;
      },
    },
  });

// A defence with phases of its own adds a state machine. To bar a doubted sender and stay alert for a while, put
// \`blacklists: true\` beside \`id\`, and go on from \`.provide({ ... })\` with:
//
//   .chart('guard', {
//     initial: 'calm',
//     on: {
//       doubtedReply: { target: '.alert', actions: ({ event, raise }) => raise({ type: 'blacklist', node: event.from }) },
//     },
//     states: { calm: {}, alert: { after: { 5: 'calm' } } },
//   })
`;

const onDsr = (id: string, name: string): string => `// A defence against black holes, written as a change to plain DSR.
//
//   npx holecheck check ${name}                       it stops the attacker of the papers,
//   npx holecheck check ${name} --attacker dropper    but not one that routes honestly
//   npx holecheck explain dsr    lists the guards, actions and events that you can build on
import { dsr, field, verifies } from 'holecheck';

export default dsr
  .extend({
    id: '${id}',
    summary: 'Takes only replies that the destination has signed',
    // A signature covers the other fields of its frame, and so the path.
    frames: { rrep: { fields: { signature: field.signature() } } },
  })
  .stamp('rrep', { created: ({ frame, sign, signedPart }) => ({ signature: sign(signedPart(frame, 'signature')) }) })
  .provide({
    guards: {
      // DSR asks this about each reply. One that is not trusted changes nothing, and causes the event \`doubtedReply\`.
      trustReply: ({ event: { frame }, signedPart }) =>
        verifies(frame.signature, frame.dest, signedPart(frame, 'signature')),
    },
  });
`;

/** A copy of a built-in example: its source, or for a JavaScript file what that compiles to. */
const fromExample =
  (example: string) =>
  (id: string, name: string): string =>
    readFileSync(inPackage('dist/models/protocols/examples', `${example}.${name.endsWith('ts') ? 'ts' : 'js'}`), 'utf8')
      .replace(/import \{([^}]*)\} from '[^']*';\nimport (\w+) from '[^']*';/, "import { $2,$1} from 'holecheck';")
      .replace(`id: '${example}'`, `id: '${id}'`)
      .replace(/An example: (.)/, (_, first: string) => first.toUpperCase());

const STARTERS = {
  aodv: onAodv,
  dsr: onDsr,
  trust: fromExample('trust'),
  'two-hop-ack': fromExample('two-hop-ack'),
  monitors: fromExample('monitors'),
};

export interface InitOptions {
  /** The protocol to defend, or an example of a defence that detects and isolates. Default `aodv`. */
  readonly base?: keyof typeof STARTERS;
}

/** Writes a defence to start from. It never replaces a file. */
export function init(file: string, { base = 'aodv' }: InitOptions = {}): void {
  if (!Object.hasOwn(STARTERS, base)) throw new UsageError(unknownName('base', base, Object.keys(STARTERS)));
  if (!/\.m?[jt]s$/.test(file)) throw new UsageError(`the name of a defence ends in .ts or .js, such as ${file}.ts.`);
  if (existsSync(file)) throw new InputError(file, undefined, 'it exists already. Choose another name.');
  const name = basename(file).replace(/[^\w.-]/g, '-');
  writeAtomically(file, STARTERS[base](name.replace(/\.\w+$/, '') || 'my-defence', name), { overwrite: false });
}
