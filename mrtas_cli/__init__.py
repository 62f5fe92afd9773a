"""Plan rescue missions for a fleet of unmanned surface vehicles."""
