"""The modes and the importance density from G itself, where solves are plentiful."""
