// Tests prefer the machine's own browser, and fetch one only where there is none.
module.exports = { skipDownload: true };
