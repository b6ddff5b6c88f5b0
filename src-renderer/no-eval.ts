// Import this first. Zod would otherwise try to compile its schemas, which the content security policy forbids.
import { z } from 'zod';

z.config({ jitless: true });
