// Requests to `nez play`. Their paths are relative, so each has the token.

export class Refusal extends Error {
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

/** The JSON that the server answers with. With a `body`, the request is a POST. */
export async function ask(path, body) {
  // Half of a surrogate pair is no text that Rust can hold.
  const whole = (_, value) => (typeof value === "string" ? value.toWellFormed() : value);
  const options = body && { method: "POST", body: JSON.stringify(body, whole) };
  const response = await fetch(path, options).catch(() => {
    throw new Refusal("nez play has stopped; Download still gives you the grammar");
  });
  if (!response.ok) throw new Refusal(await response.text(), response.status);
  return response.json();
}

/** A function that starts `work`. Called while that runs, it starts it once more afterwards. */
export function oneAtATime(work) {
  let [isRunning, isWanted] = [false, false];
  return async () => {
    isWanted = true;
    if (isRunning) return;
    isRunning = true;
    try {
      while (isWanted) {
        isWanted = false;
        await work();
      }
    } finally {
      isRunning = false;
    }
  };
}
