/** The compiled encoder of the kernel's words, written by `npm run build`. */
export declare const ENCODER_BASE64: string;
