/** `npm run api:update`: rewrites the snapshot, and says what changed. */
import { writeFileSync } from 'node:fs';
import { compareWithSnapshot, SNAPSHOT } from './surface.js';

const { current, added, removed } = await compareWithSnapshot();
writeFileSync(SNAPSHOT, `${current.join('\n')}\n`);
for (const line of added) console.log(`added: ${line}`);
for (const line of removed) console.log(`REMOVED, which breaks its users: ${line}`);
