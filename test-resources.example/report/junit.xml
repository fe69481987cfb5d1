<!-- The same results for CI. -->
