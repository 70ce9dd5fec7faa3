import { expect, test } from 'vitest';
import { aiff, bytes, chunk, fixture, fmt, le, open, wav } from '../support/audio-files';

const data = chunk('data', le(2, 1, 2, 3, 4, 5, 6));

test.each([
  ['nothing', '', 'InputError', /empty/],
  ['text', 'Dear Sir,\r\n', 'InputError', /text, not an audio file/],
  ['a picture', bytes('\x89PNG\r\n\x1a\n'), 'InputError', /picture/],
  ['zeros', Buffer.alloc(999), 'InputError', /not an audio file/],
  ['WavPack', 'wvpk....', 'InputError', /cannot read WavPack. Convert/],
  ['GSM in WAV', wav(fmt({ tag: 0x31 }), data), 'InputError', /GSM/],
  ['AC-3 in MP4', fixture('ac3.m4a'), 'InputError', /AC-3/],
  ['MACE in AIFC', aiff({ frames: 1, type: 'MAC3' }, '..'), 'InputError', /MAC3/],
  ['half a header', wav(fmt(), data).subarray(0, 30), 'InputError', /incomplete/],
  ['no channels', wav(fmt({ channels: 0 }), data), 'InputError', /no channels/],
  ['no rate', wav(fmt({ rate: 0 }), data), 'InputError', /0 Hz/],
  ['too many channels', wav(fmt({ channels: 257 }), data), 'LimitError', /257 channels/],
  ['too high a rate', wav(fmt({ rate: 1e7 }), data), 'LimitError', /10000000 Hz/],
  [
    'too many chunks',
    wav(Buffer.concat(Array(10_001).fill(chunk('none', '')))),
    'LimitError',
    /chunks/,
  ],
])('refuses %s', async (_what, contents, name, message) => {
  await expect(open(contents)).rejects.toMatchObject({
    name,
    message: expect.stringMatching(message),
  });
});
