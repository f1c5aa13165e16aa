// npm runs this before packing, which is also how it installs from a git URL, and after installing in a checkout.
import { buildParts } from './support/build-parts.mjs';
import { fail } from './support/run.mjs';

// Our own scripts set this while they install, since each goes on to build just what it needs.
if (!process.env.BOUTLINE_SKIP_PREPARE && !(await buildParts())) fail('The build failed.');
