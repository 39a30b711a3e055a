import { field, isSecretOf, param } from '../../src/model/index.js';
import { collectingReplies } from './risaodv/index.js';
import { withPinnedPaths } from './shared/pinned-paths.js';
import { withReplyBuffer } from './shared/reply-buffer.js';

const paper = collectingReplies(withReplyBuffer('mac-id', 'none'))
  .extend({
    id: 'mac-id',
    summary: "The source collects replies, and tells them apart by the destination's hashed MAC address",
    source:
      'Sankara Narayanan and Radhakrishnan, Secure AODV to Combat Black Hole Attack in MANET, 2013, as described by Sundar and Kittur 2019, whose sections are cited',
    claims: [
      {
        says: 'Comparing the collected replies exposes a black hole that does not know the MAC address of the destination.',
        properties: ['no-capture'],
      },
    ],
    rules: [
      'As risaodv, but each reply of a destination carries the same tag, in every discovery.',
      'An attacker does not know the tag until it hears it.',
      'The source drops a reply whose tag is wrong. Relays do not check it.',
    ],
    parameters: {
      tagCheck: param.choice(['known', 'compare'], 'the source knows the right tag, or only compares those that come', {
        literal: { value: 'compare', section: 'III.D' },
      }),
    },
    frames: { rrep: { fields: { tag: field.secret } } },
  })
  .stamp('rrep', { created: ({ secret }) => ({ tag: secret('MAC address') }) })
  .define('rrep', {
    guards: {
      hasWrongTag: ({ self, params, event: { frame } }) =>
        params.tagCheck === 'known' && frame.origin === self && !isSecretOf(frame.tag, frame.dest, 'MAC address'),
    },
  })
  .provide({
    actions: {
      doubtReply: ({ check, inherited }) => {
        if (!check('hasWrongTag')) inherited();
      },
    },
  });

export default withPinnedPaths(paper);
