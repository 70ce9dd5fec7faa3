import config from '../../vite.config.ts';

export default {
  ...config,
  test: {
    ...config.test,
    include: ['tests/firefox/*.test.ts'],
    exclude: [],
    globalSetup: 'tests/support/firefox.ts',
  },
};
