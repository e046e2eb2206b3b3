// The process in which main.ts runs one group.
const [group, dataFolder] = process.argv.slice(2);
const { run } = await import(`./checks/${group}.ts`);
process.send?.(await run(dataFolder), () => process.disconnect());
