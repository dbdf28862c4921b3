// How questions reach the engine under `earley serve`: by HTTP. The static site has another file of this name.

/** Whether the page's address is one that other people can open. This one holds the server's secret. */
export const isPublic = false;
export const WHEN_UNREACHABLE = "earley serve has stopped. Your edits are still here.";

/**
 * @param {string} _lane The server answers all questions at once, so it needs no lanes.
 * @param {{ask: string}} question
 * @param {AbortSignal} signal
 */
export async function send(_lane, question, signal) {
  const response = await fetch("api", { method: "POST", body: JSON.stringify(question), signal });
  return { status: response.status, text: (await response.text()) || response.statusText };
}
