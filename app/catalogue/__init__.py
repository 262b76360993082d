"""Modules, inverters, batteries and priced items: the shared catalogue and each company's own."""
