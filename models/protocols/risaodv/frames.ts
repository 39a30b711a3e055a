// The random identifier in a reply.
import { field } from '../../../src/model/index.js';
import type { ReplyBuffer } from '../shared/reply-buffer.js';

export const withNonce = (model: ReplyBuffer) =>
  model.extend({ id: 'risaodv', frames: { rrep: { fields: { nonce: field.secret } } } });
