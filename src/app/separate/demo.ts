import type { Demo } from '../demos/demo';

export const SCENE_DEMO: Demo = {
  title: 'Ambisonic scene',
  hint: 'A talker, a tune and a telephone. Press Separate in the Separate panel, and mute the telephone.',
  synthesise: async () => (await import('../demos/ambisonic-scene')).demoScene(),
};
