// zod tries `eval` when it first parses, which the page's policy refuses and reports. This is `z.config`, without
// bringing zod into the first screen.
Object.assign(globalThis, { __zod_globalConfig: { jitless: true } });
