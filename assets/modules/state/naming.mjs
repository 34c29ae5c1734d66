// The name of an analysis. Unless the user typed it, the source's title was made for the two-way table.
export function nameOf({ source, settings, table }) {
  if (settings?.method !== "multiple" || !table?.burt || source.title !== source.given_title) return source?.title;
  return table.burt.title || source.name.replace(/\.\w{1,5}$/, "");
}
