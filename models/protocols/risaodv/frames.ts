// The random identifier in a reply. The rules and the chart are in models/protocols/shared, since mac-id has them too.
import { field } from '../../../src/model/index.js';
import { RELAY_RANGE, withReplyBuffer } from '../shared/reply-buffer.js';

export const withNonce = withReplyBuffer('risaodv', RELAY_RANGE)
  .extend({
    id: 'risaodv',
    frames: { rrep: { fields: { nonce: field.secret } } },
  })
  .stamp('rrep', {
    created: ({ event, secret }) =>
      event.type === 'rreq' || event.type === 'newRequest' ? { nonce: secret(event.frame.origin, event.frame.id) } : {},
  });
