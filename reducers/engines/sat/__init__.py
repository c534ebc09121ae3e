"""The π-translation grounded over a bounded domain, solved by python-sat."""
