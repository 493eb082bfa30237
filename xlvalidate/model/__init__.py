"""What an mzIdentML document means. Checks, audits and repairs all read it here."""
