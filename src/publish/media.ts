import mime from "mime";

/** The Content-Type of a report's file. */
export function mediaType(path: string): string {
  const type = mime.getType(path) ?? "application/octet-stream";
  return type.startsWith("text/") ? `${type};charset=utf-8` : type;
}
