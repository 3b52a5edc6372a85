"""Charts that several pages draw. Figures are plain dicts, which are several times quicker than plotly's objects."""
