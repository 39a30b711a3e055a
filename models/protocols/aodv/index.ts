// The claim. core.ts has the charts, and each other folder has deltas that parameters switch on.

import { core } from './core.js';
import { DESCRIPTIONS } from './descriptions.js';
import { withDeletion } from './features/deletion.js';
import { withHello } from './features/hello.js';
import { withPrecursors } from './features/precursors.js';
import { withRenewal } from './features/renewal.js';
import { withReplyLifetime } from './features/reply-lifetime.js';
import { withRequestFlags } from './features/request-flags.js';
import { asNs2 } from './ns-2/index.js';
import { withNs3Hello } from './ns-3/hello.js';
import { asNs3 } from './ns-3/index.js';

export default core
  .extend({
    id: 'aodv',
    summary: 'Plain AODV with no defence: the base of every scheme',
    source: 'Perkins, Belding-Royer and Das, RFC 3561, sections 6.1 to 6.7 and 6.11',
    claims: [
      {
        says: 'Finds loop-free routes on demand among nodes that trust each other.',
        attacker: 'none',
        properties: ['loop-freedom'],
      },
    ],
    rules: [
      'A source with no valid route buffers its data and floods a request.',
      'Each node handles the first copy of a request, and stores the way back to its origin.',
      'The destination replies, and so does a relay whose valid route is fresh enough.',
      'A route replaces another if its number is newer, or equal with fewer hops.',
      'A relay passes a reply on if it changed the table.',
      'A broken link invalidates the routes over it, raises their numbers and sends an error.',
    ],
  })
  .describe(DESCRIPTIONS)
  .when((params) => params.gratuitousFlag !== 'absent' || params.destinationOnlyFlag !== 'absent', withRequestFlags)
  .when(
    (params) => params.errorsTo === 'precursors' && !['ns-2', 'ns-3'].includes(params.implementation),
    withPrecursors,
  )
  .when((params) => params.linkSensing === 'hello', withHello)
  .when((params) => params.replyLifetime === 'carried' && params.routeLifetimeMs !== 'none', withReplyLifetime)
  .when((params) => params.renewedRoutes === 'all' && params.routeLifetimeMs !== 'none', withRenewal)
  .when((params) => params.implementation === 'ns-2', asNs2)
  .when((params) => params.implementation === 'ns-3', asNs3)
  .when((params) => params.implementation === 'ns-3' && params.linkSensing === 'hello', withNs3Hello)
  .when((params) => params.oldRoutes === 'delete', withDeletion)
  .asUndefended();
