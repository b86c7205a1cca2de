"""Accept the proposals that honest writers on one topic would not produce."""
