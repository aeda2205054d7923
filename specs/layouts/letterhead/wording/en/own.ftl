# Own wording: a new entry for the header, and one that replaces a built-in one.
form-number = Form P-1
section-conclusion = Findings
