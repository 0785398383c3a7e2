// zod tries `new Function` when it builds a schema, which the content security policy reports. Import this first.
import { config } from 'zod';

config({ jitless: true });
