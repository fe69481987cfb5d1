// `npm run set-up`: installs and builds, and runs nothing.
import { setUp } from './tools.mjs';

setUp();
