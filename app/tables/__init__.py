"""The one reader of users' tables: CSV and other text, .xlsx workbooks, zipped or not.

`read_rows` serves small tables with known columns; `series.read_series` streams long tables of dated figures.
"""

from app.tables.questions import Option, Question
from app.tables.rows import Row, Rows, read_rows
from app.tables.writing import csv_line, csv_text

__all__ = ["Option", "Question", "Row", "Rows", "csv_line", "csv_text", "read_rows"]
