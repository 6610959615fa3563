import type * as Zod from 'zod';
import { onDemand } from './on-demand.js';

export const zod = onDemand<typeof Zod>('zod');
