export const escapeHtml = (text: string): string => text.replace(/[&<>"]/g, (c) => `&#${c.charCodeAt(0)};`);

export const unescapeHtml = (text: string): string => text.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));

export const textOf = (bytes?: Uint8Array): string => new TextDecoder().decode(bytes);

export const bytesOf = (text: string): Uint8Array => new TextEncoder().encode(text);

export const isPage = (path: string): boolean => /^[^/]+\.html$/.test(path);
