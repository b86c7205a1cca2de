"""Results come in; JSON Lines, CSV, SARIF or GitHub annotations go out."""
