"""Exact pricing by branch and cut on the cut model of one root. It works at any branchwidth."""
