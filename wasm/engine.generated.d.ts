/** The compiled engine, written by `npm run build`. As a string it needs no file access and no bundler setting. */
export declare const ENGINE_BASE64: string;
