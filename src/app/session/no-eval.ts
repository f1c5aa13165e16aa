// zod tries `eval` when it builds a schema, which the page's policy refuses and reports. So the page and its workers
// import this first. It is `z.config`, without bringing zod into the first screen.
Object.assign(globalThis, { __zod_globalConfig: { jitless: true } });
