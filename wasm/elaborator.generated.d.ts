/** The compiled DRAT elaborator, written by `npm run build`. */
export declare const ELABORATOR_BASE64: string;
