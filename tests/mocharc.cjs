const path = require('node:path');

module.exports = {
  'require': [require.resolve('tsx/cjs')],
  'reporter': path.join(__dirname, 'support', 'reporter.cjs'),
  'timeout': 60_000,
  'slow': 4000,
  'forbid-only': Boolean(process.env.CI),
  'forbid-pending': true,
};
