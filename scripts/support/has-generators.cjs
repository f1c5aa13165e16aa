// In the built site this answers for stdlib's own test, which tries `eval`: the page's policy refuses and reports that.
module.exports = () => true;
