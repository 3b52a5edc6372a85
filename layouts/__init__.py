"""The dashboard. It installs as `dmimo.layouts`, so its modules import each other relatively."""
