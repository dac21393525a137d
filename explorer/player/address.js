/** Change the address without adding to the history. A host that frames the app hears of it as from Streamlit. */
function replaceAddress(parameters) {
  const message = { stCommVersion: 1, type: "SET_QUERY_PARAM", queryParams: `?${parameters}` };
  history.replaceState(history.state, "", message.queryParams);
  if (parent === window) return;
  parent.postMessage(message, "*");
  postMessage({ ...message, isGuestToHostEcho: true }, "/"); // For a host whose script runs inside the frame.
}
